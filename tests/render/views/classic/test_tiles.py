"""Lander's screen, against values measured on the game's own routine."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.frames import frame_of
from viewer.camera import Camera
from viewer.render.views.classic.patch import Patch
from viewer.scene import new_scene
from viewer.worlds import get_world
from viewer.worlds.lander import TILE
from viewer.worlds.lander.colours import archimedes_rgb, tile_colour

# The corner's x and z, the row, and the screen's byte: launchpad, its edges, grass, earth and sea.
QUOTED = [
    (3, 3, 5, 209), (0, 3, 9, 255), (8, 3, 2, 67), (207, 21, 2, 66), (60, 46, 9, 247), (222, 149, 1, 9),
    (24, 85, 5, 121), (159, 122, 3, 11), (40, 177, 8, 216), (19, 156, 1, 37), (51, 162, 4, 164), (82, 238, 10, 242),
]  # fmt: skip


@pytest.fixture(params=["quoted", "all"])
def measured(request):
    if request.param == "quoted":
        return np.array(QUOTED)
    path = request.getfixturevalue("shared") / "reference" / "lander_colours.csv"
    return np.loadtxt(path, np.int64, delimiter=",", skiprows=1)


def test_numpy_gives_the_games_bytes(measured):
    x, z, row, expected = measured.T
    altitude = get_world("lander").altitude
    assert np.array_equal(
        tile_colour(altitude(x * TILE, z * TILE), altitude((x - 1) % 256 * TILE, z * TILE), row), expected
    )


def test_the_gpu_paints_the_games_bytes(renderer, classic, measured):
    """Flattened and seen from above, the tile is put in its row and in the middle column of a real picture."""
    for x, z, row, byte in measured.tolist():
        camera = {"x": x - 0.5, "y": z + row - 5, "z": 5, "heading": 0, "pitch": -90}
        image = renderer.image(classic("lander", (81, 81), camera, exaggeration=0.001))
        column = image[:, 40][image[:, 40].any(axis=1)]
        assert tuple(column[int((row - 0.5) / 10 * len(column))]) == tuple(archimedes_rgb(np.uint8(byte))), (x, z, row)


def test_each_bit_of_a_byte_lights_its_gun():
    guns = [(1, 1, 1), (2, 2, 2), (4, 0, 0), (0, 0, 4), (8, 0, 0), (0, 4, 0), (0, 8, 0), (0, 0, 8)]
    assert np.array_equal(archimedes_rgb(1 << np.arange(8, dtype=np.uint8)), np.array(guns) * 17)


def test_open_sea_lies_where_the_game_projects_it(renderer, classic):
    """The game puts a corner at (160 + 256 x / z, 80 + 256 y / z), with the sea 5.3125 below and 10 to 20 ahead."""
    image = renderer.image(classic("lander", (320, 256), {"x": 30, "y": 20, "z": 5, "heading": 0, "pitch": 0}))
    painted = image.any(axis=2)
    rows = np.flatnonzero(painted.any(axis=1))
    assert (rows[0], rows[-1] + 1) == (80 + 68, 80 + 136)
    assert painted[rows[0]].sum() == pytest.approx(12 * 256 / 20, abs=2)
    assert painted[rows[-1]].sum() == pytest.approx(12 * 256 / 10, abs=2)
    assert {tuple(pixel) for pixel in image[painted][:1]} == {(17, 17, 85)}


def test_a_raised_sea_drowns_the_launchpad(renderer, classic):
    camera = {"x": 4, "y": -11, "heading": 0}
    dry, wet = (renderer.image(classic("lander", camera=camera, sea_level=z)).astype(int) for z in (-0.3125, 1e6))
    assert ((np.ptp(dry, axis=2) == 0) & dry.any(axis=2)).mean() > 0.01
    assert np.all((wet[..., 2] > wet[..., 1]) == wet.any(axis=2))
    assert wet.any(axis=2).mean() > 0.1


def patch_at(*camera, size=(320, 256)):
    return Patch(frame_of(new_scene("lander", camera=Camera(*camera)), size))


anywhere = st.floats(-1e9, 1e9)


@given(anywhere, anywhere, st.integers(-4, 4), st.floats(-28, 28), st.floats(-90, 90))
def test_near_a_compass_point_the_patch_is_twelve_by_ten(x, y, quarter, turn, pitch):
    tiles = patch_at(x, y, 9, 90 * quarter + turn, pitch).tiles()
    assert np.bincount(tiles[:, 2]).tolist() == [0] + [12] * 10
    assert np.ptp(tiles[:, :2], axis=0).tolist() == ([9, 11] if quarter % 2 else [11, 9])


@given(anywhere, anywhere, st.floats(-5, 1e6), st.floats(0, 360), st.floats(-90, 90),
       st.sampled_from([(320, 256), (427, 240), (180, 320)]))  # fmt: skip
def test_any_camera_frames_the_patch(x, y, z, heading, pitch, size):
    patch = patch_at(x, y, z, heading, pitch, size=size)
    middles = patch.tiles()[:, :2] + 0.5
    heights = np.maximum(get_world("lander").heights(*middles.T), patch.sea_level) - patch.base_height
    across, up, depth = patch.projection() @ np.vstack([(middles - patch.centre).T, heights, np.ones(len(heights))])
    assert 105 <= len(middles) <= 135
    assert np.all((np.abs(across) < depth) & (np.abs(up) < depth))
    assert np.ptp(across / depth) > 0.6


def test_flying_forward_a_tile_brings_each_row_one_nearer():
    before, after = ({(x, y): row for x, y, row in patch_at(40, y, 9).tiles().tolist()} for y in (7.3, 8.3))
    assert {tile: row + 1 for tile, row in before.items() if row < 10} == {t: r for t, r in after.items() if r > 1}
