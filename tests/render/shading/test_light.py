"""Shadows, reflections and fog, on ground simple enough for the answer to be known."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import viewer
from tests.comparing import difference
from tests.raycast import pixel_rays
from viewer.render.frame import Frame
from viewer.render.quality import still_quality

NORTH, EAST = np.mgrid[1023:-1:-1, 0:1024].astype(np.float32)
CASES = list(itertools.product(("mesh", "voxel"), ("low", "medium", "high")))


def scene_of(folder, heights, camera, **settings):
    """Heights in cells of 1, as bare grey ground in clear air."""
    np.save(folder / "ground.npy", heights)
    Image.new("RGB", (2, 2), (128, 128, 128)).save(folder / "grey.png")
    params = {"spacing": 1, "sea": False, "colour": folder / "grey.png"}
    plain = {
        "fog": 0,
        "clouds": 0,
        "sea_level": -50,
        "exaggeration": 1,
        "view_distance": 1500,
        "width": 320,
        "height": 180,
    }
    return viewer.open_scene(folder / "ground.npy", params=params, camera=camera, **{**plain, **settings})


def pixel_of(scene, x, y, z):
    camera = scene.camera
    nearness = pixel_rays(scene) @ (x - camera.x, y - camera.y, z - camera.z)
    return np.unravel_index(nearness.argmax(), nearness.shape)


@pytest.mark.parametrize(("kind", "quality"), CASES)
@pytest.mark.parametrize("elevation", [15, 30])
def test_a_ridges_shadow_is_as_long_as_the_sun_makes_it(renderer, tmp_path, kind, quality, elevation):
    ridge = np.clip(1.5 * (50 - np.abs(EAST - 400)), 0, 60)  # Its flat top ends at x = 410.
    camera = viewer.Camera(560, 512, 260, 0, -90)
    scene = scene_of(tmp_path, ridge, camera, renderer=kind, quality=quality, sun_azimuth=270, sun_elevation=elevation)
    brightness = renderer.image(scene)[80:100].mean(axis=(0, 2))
    ray = pixel_rays(scene)[90]
    x = camera.x - camera.z * ray[:, 0] / ray[:, 2]
    brightness, x = brightness[x > 465], x[x > 465]
    assert brightness[-1] > 1.3 * brightness[0]
    tip = x[np.argmax(brightness > (brightness[0] + brightness[-1]) / 2)]
    assert tip - 410 == pytest.approx(60 / np.tan(np.radians(elevation)), rel=0.1)


@pytest.mark.parametrize(("kind", "quality"), CASES)
def test_a_peaks_reflection_lies_where_geometry_puts_it(renderer, tmp_path, kind, quality):
    peak = np.clip(150 - 0.8 * np.hypot(EAST - 600, NORTH - 750), -40, 120)  # Its flat top is 37.5 in radius.
    camera = viewer.Camera(512, 100, 80, 0, -6, 40)
    scene = scene_of(tmp_path, peak, camera, renderer=kind, quality=quality, sea_level=0, sun_azimuth=180)
    image = renderer.image(scene).astype(float)
    row, column = pixel_of(scene, 595, 713, -120)  # The near rim of the top, mirrored in the water.
    shore = pixel_of(scene, 575, 564, 0)[0]
    redness = image[..., 0] / image[..., 2]
    # The grey peak is redder than the sky that the water shows beside it.
    excess = (redness[:, column - 4 : column + 5].mean(axis=1) - redness[:, 10:60].mean(axis=1))[shore + 8 :]
    tip = shore + 8 + np.flatnonzero(excess > excess[: row - shore - 16].min() / 2).max()
    assert row - shore > 30
    assert tip == pytest.approx(row, abs=4)


@pytest.mark.parametrize("kind", ["mesh", "voxel"])
def test_fog_rises_with_distance_to_the_colour_of_the_sky(renderer, tmp_path, kind):
    camera = viewer.Camera(512, 0, 60, 0, -10, 30)
    scene = scene_of(tmp_path, 0.001 * EAST, camera, renderer=kind, quality="medium", view_distance=1000)
    clear, foggy = (renderer.image(replace(scene, fog=fog)) for fog in (0, 0.8))
    sky = foggy[pixel_of(scene, 512, 1e6, 60)]
    places = [pixel_of(scene, 512, y, 0.5) for y in (140, 200, 300, 450, 650)]
    fogged = [1 - np.abs(foggy[p] - sky.astype(int)).sum() / np.abs(clear[p] - sky.astype(int)).sum() for p in places]
    assert (np.diff(fogged) > 0.03).all()
    assert 0 < fogged[0] < 0.35
    assert fogged[-1] > 0.6
    end = 0.99 * Frame(scene, still_quality(scene), to_horizon=True).reach
    assert np.abs(clear[pixel_of(scene, 512, end, 0.5)] - sky.astype(int)).max() < 12  # No edge, even in clear air.


def test_fog_lies_in_the_valleys(renderer, tmp_path):
    plateau = np.clip(5 * (EAST - 500), 0, 100)
    scene = scene_of(tmp_path, plateau, viewer.Camera(510, 0, 150, 0, -10), quality="low", sea_level=-1)
    image = renderer.image(replace(scene, fog=1))
    contrast = difference(image, renderer.image(replace(scene, fog=4)))  # That is all fog.
    assert contrast[pixel_of(scene, 380, 400, 0)] < 0.5 * contrast[pixel_of(scene, 640, 425, 100)]  # Equally far.


def test_the_sky_reddens_as_the_sun_sets_and_does_not_band(renderer):
    scene = viewer.open_scene("lander", clouds=0, quality="low", width=64, height=360, sun_azimuth=22)
    noon, sunset = (renderer.image(replace(scene, sun_elevation=e))[:100, :8].astype(float) for e in (80, 1))
    assert noon[-1, 0, 2] > noon[-1, 0, 0]
    assert sunset[-1, 0, 0] > 1.3 * sunset[-1, 0, 2]
    assert (np.ptp(noon[..., 2], axis=1) > 0).mean() > 0.7  # Dither breaks up every step of the gradient.
