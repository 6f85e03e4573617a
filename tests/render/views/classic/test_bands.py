"""xmountains' colours, lights, shadows and mirror, on shapes whose pictures can be worked out by hand."""

import math

import numpy as np
import pytest

from viewer.camera import Camera
from viewer.scene import new_scene
from viewer.worlds import get_world

# Read from the screen of xmountains 2.10.
LIT_SEA, SKY = (0, 127, 179), (103, 150, 255)
SNOW_SHADES = (104, 106, 108, 110, 113, 115, 117, 119, 122, 124, 126, 128, 131, 133, 135, 138, 140, 142, 144, 147)
BASE_COLOURS = np.array([(0.45, 0.5, 0.333), (0.6, 0.6, 0), (1, 1, 1)])

# Both are 20 high. The wall ends at x = 136, and the crest of the ridge is at x = 128.
WALL = np.where(np.abs(np.arange(256) - 128) <= 8, 20, -1)
RIDGE = np.maximum(20 - np.abs(np.arange(256) - 128), -1)


@pytest.fixture
def island(tmp_path):
    """Makes a scene of a sea at height 0, and land whose heights depend on x alone."""

    def make(profile, camera, **settings):
        np.save(tmp_path / "map.npy", np.tile(profile, (256, 1)).astype(np.float32))
        return new_scene("heightmap", 0, {"file": str(tmp_path / "map.npy"), "spacing": 1}, camera=camera,
                         look="classic", width=200, height=200, sea_level=0, exaggeration=1, **settings)  # fmt: skip

    return make


@pytest.mark.parametrize("quality", ["low", "high"])
@pytest.mark.parametrize("elevation", [20, 40])
def test_a_shadow_is_hard_and_as_long_as_the_sun_makes_it(renderer, island, elevation, quality):
    """From above, at half a unit a pixel."""
    scene = island(WALL, Camera(187, 128, 50, 0, -90, 90), sun_azimuth=270, sun_elevation=elevation, quality=quality)
    row = renderer.image(scene)[100, 4::2]  # The half of the pixels that never reflect.
    lit = (row == LIT_SEA).all(axis=1)
    assert np.all(np.abs(row[~lit] - np.array(LIT_SEA) * (0.3 + 0.6 / 1.6)) <= 1)
    assert np.all(np.diff(lit.astype(int)) >= 0)
    length = 139 + (~lit).sum() - 136
    assert length == pytest.approx(20 / math.tan(math.radians(elevation)), abs=2)


@pytest.mark.parametrize("name", ["mesh", "voxel"])
def test_the_sea_mirrors_a_ridge_in_a_chequerboard(renderer, island, name):
    """The eye is 10 up and 60 from the crest, so the shore is 10/40 below the horizon and the mirrored crest 30/60."""
    image = renderer.image(island(RIDGE, Camera(68, 128, 10, 90, 0, 90), sun_azimuth=270, renderer=name, quality="low"))
    assert tuple(image[20, 100]) == SKY
    land = (image[127:, 90:110] != LIT_SEA).any(axis=2)
    rows = np.flatnonzero(land.any(axis=1))
    assert 127 + rows[-1] + 1 == pytest.approx(100 + 100 * 30 / 60, abs=1.5)
    stipple = land[: rows[-1]]
    assert np.all(stipple[:, 1:] != stipple[:, :-1])
    assert np.all(stipple[1:] != stipple[:-1])


def test_the_mirror_can_be_turned_off(renderer, classic):
    on, off = (renderer.image(classic("xmountains", params={"mirror": mirror})) for mirror in (True, False))
    changed = (on != off).any(axis=2)
    assert changed.mean() > 0.002
    assert not np.any(changed[1:] & changed[:-1])


@pytest.mark.parametrize("params", [{}, {"contour": 0.8, "contrast": 0.7, "ambient": 0.5, "overhead": 2}])
def test_bands_and_lights_follow_the_originals_rule(renderer, classic, params):
    """Single cells, from a height at which the standard grid is the finest, with the sun too high for shadows."""
    camera = {"heading": 0, "pitch": -90, "fov": 1}
    world = get_world("xmountains", 0, params)
    values = world.values
    seen, expected = [], []
    for x, y in np.random.default_rng(1).integers(-600, 600, (40, 2)) * 4:
        here, east, north_east = world.heights(x + np.array([0.0, 1, 1]), y + np.array([0.0, 0, 1]))
        if here < 5:
            continue
        camera |= {"x": x + 0.7, "y": y + 0.3, "z": here + 195}
        scene = classic("xmountains", (3, 3), camera, params=params, sun_azimuth=270, sun_elevation=80)
        slope = np.array([east - here, north_east - east])
        norm = math.sqrt(1 + slope @ slope)
        band = int(min(3 * ((here + slope @ (0.7, 0.3)) / (1.5 * 0.6 * 256) + values["contour"] / norm**2), 2))
        side = math.cos(math.radians(80)) * slope[0] + math.sin(math.radians(80))
        shade = min(int(80 * values["contrast"] * (side + values["overhead"]) / (1 + values["overhead"]) / norm), 79)
        expected.append(255 * BASE_COLOURS[band] * (values["ambient"] + (1 - values["ambient"]) * shade / 79))
        seen.append(renderer.image(scene)[1, 1])
    assert len({tuple(np.sign(np.diff(colour))) for colour in expected}) >= 2
    assert np.abs(np.array(seen) - expected).max() <= 1


def test_snow_has_the_originals_shades(renderer, classic):
    image = renderer.image(classic("xmountains", camera={"z": 900, "pitch": -90}, fog=0, sea_level=-2000))
    greys = np.unique(image[np.ptp(image, axis=2) == 0])
    greys = greys[(greys >= SNOW_SHADES[0]) & (greys <= SNOW_SHADES[-1])]
    assert len(greys) == len(SNOW_SHADES)
    assert np.abs(greys.astype(int) - SNOW_SHADES).max() <= 1
