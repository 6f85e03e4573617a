"""The tables of the air against plain integration in three dimensions, and the sky that is drawn against the tables."""

import math
from dataclasses import replace

import numpy as np
import pytest

import viewer
from tests.raycast import pixel_rays
from viewer.render.shading import scattering as air
from viewer.render.shading.daylight import daylight, sky_view
from viewer.scene import world_of


def toward(bearing, elevation):
    bearing, elevation = math.radians(bearing), math.radians(elevation)
    return np.array([math.sin(bearing), math.cos(bearing), math.tan(elevation)]) * math.cos(elevation)


def points_to_space(start, direction, count):
    """Evenly spaced, from the Earth's centre: [..., step, axis]. And their spacing."""
    along = start @ direction
    length = np.sqrt(along**2 - (start**2).sum(axis=-1) + (air.EARTH_RADIUS + air.AIR_DEPTH) ** 2) - along
    step = np.asarray(length / count)[..., None, None]
    return start[..., None, :] + step * (np.arange(count) + 0.5)[:, None] * direction, step


def coefficients(points):
    height = np.linalg.norm(points, axis=-1, keepdims=True) - air.EARTH_RADIUS
    rayleigh, mie = np.exp(-height / air.RAYLEIGH_HEIGHT) * air.RAYLEIGH, np.exp(-height / air.MIE_HEIGHT) * air.MIE
    ozone = np.interp(height, [10, 25, 40], [0, 1, 0]) * air.OZONE
    return rayleigh, mie, rayleigh + mie / air.MIE_ALBEDO + ozone


def transmittance(start, direction):
    points, step = points_to_space(start, direction, 300)
    return np.exp(-(coefficients(points)[2] * step).sum(axis=-2))


@pytest.mark.parametrize(("height", "elevation"), [(0, 90), (0.2, 20), (1.5, 5), (1.5, 1), (20, -2)])
def test_sunlight_is_what_the_air_lets_through(height, elevation):
    expected = transmittance(np.array([0, 0, air.EARTH_RADIUS + height]), toward(0, elevation))
    assert air.sunlight(height, math.sin(math.radians(elevation))) == pytest.approx(expected, rel=0.03, abs=0.002)


@pytest.mark.parametrize(("height", "sun_elevation"), [(0.2, 60), (1.5, 4), (20, 25)])
@pytest.mark.parametrize(("bearing", "elevation"), [(0, 85), (10, 8), (170, 3)])
def test_light_scattered_once_is_the_integral_along_the_ray(height, sun_elevation, bearing, elevation):
    sun, view = toward(0, sun_elevation), toward(bearing, elevation)
    points, step = points_to_space(np.array([0, 0, air.EARTH_RADIUS + height]), view, 300)
    rayleigh, mie, extinction = coefficients(points)
    cosines, g = np.append(np.linspace(-1, 1, 20001), sun @ view), air.MIE_ASYMMETRY
    shapes = 1 + cosines**2, (1 + cosines**2) / (1 + g * g - 2 * g * cosines) ** 1.5
    phases = [shape[-1] / (4 * np.pi * shape[:-1].mean()) for shape in shapes]
    to_eye = np.exp(-step * (extinction.cumsum(axis=0) - extinction / 2))
    expected = (step * to_eye * (phases[0] * rayleigh + phases[1] * mie) * transmittance(points, sun)).sum(axis=0)
    assert air.scattered_light(height, view[2], sun[2], sun @ view)[0] == pytest.approx(expected, rel=0.05)


def test_light_scattered_again_is_the_lesser_part_by_day_and_the_bluer():
    once, again = air.scattered_light(0.2, 0.7, 0.7, 0.0)
    shares = again / once
    assert 0.1 < shares[0] < shares[1] < shares[2] < 1.5


def test_the_light_fades_steadily_from_day_to_night():
    elevations = [-10, -8, -6, -4, -2, 0, 2, 5, 10, 20]
    lights = [daylight(elevation) for elevation in elevations]
    assert (np.diff([sum(light.ambient) for light in lights]) > 0).all()
    assert [any(light.sun) for light in lights] == [elevation >= 0 for elevation in elevations]
    assert (np.diff([light.sun[2] / light.sun[0] for light in lights[5:]]) > 0).all()


def test_the_sky_darkens_overhead_as_the_camera_climbs():
    zeniths = [sky_view(height, 28)[-1, 16].sum() for height in (0.2, 1, 3, 9, 20)]
    assert (np.diff(zeniths) < 0).all()
    assert zeniths[-1] < 0.2 * zeniths[0]


@pytest.mark.parametrize(("kilometres", "sun_elevation"), [(1, 40), (1, 2), (20, 40)])
def test_the_sky_is_drawn_as_its_table_has_it(renderer, kilometres, sun_elevation):
    scene = viewer.open_scene("lander", clouds=0, quality="low", width=48, height=48, objects=False, sun_azimuth=0)
    altitude = scene.sea_level + 1000 * kilometres * world_of(scene).metre
    scene = replace(scene, camera=viewer.Camera(0, 0, altitude, 100, 42, 80), sun_elevation=sun_elevation)
    rays, table = pixel_rays(scene), sky_view(kilometres, sun_elevation)[-32:]
    from_sun = np.arccos(rays @ toward(0, sun_elevation))
    rows, columns = (np.maximum(1 - np.abs(31 * share[..., None] - np.arange(32)), 0)
                     for share in (np.sqrt(rays[..., 2]), np.sin(from_sun / 2)))  # fmt: skip
    light = np.einsum("yxr,yxc,rck->yxk", rows, columns, table, optimize=True)
    light += np.multiply.outer(0.0004 / (1.0008 - np.cos(from_sun)), daylight(sun_elevation).sun)  # The aureole.
    root = np.sqrt(np.polyval([1.5, 0.16, 0], light) / np.polyval([1.42, 0.56, 0.21], light))
    error = np.abs(renderer.image(scene) - 255 * root * (1.1 - 0.1 * root))
    assert error.max() < 3
