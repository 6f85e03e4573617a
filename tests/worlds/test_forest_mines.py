import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from viewer.camera import Camera
from viewer.worlds import get_world
from viewer.worlds.capabilities import Feature
from viewer.worlds.forest.patterns import LAKE_LEVEL

WORLD = get_world("forest")
MINES = WORLD.mines
places = st.floats(-400, 400) | st.floats(1e9, 1e9 + 400)
steps = st.floats(-40, 40) | st.sampled_from([-16.0, -8.0, 0.0, 8.0, 16.0])


def cell(camera):
    return math.floor(camera.x / 16 + 0.5), math.floor(camera.y / 16 + 0.5)


def is_open(i, j):
    return MINES.cells((i, j, i + 1, j + 1))[0][0, 0]


def shafts(box):
    x, y, kind = WORLD.props.features(box, LAKE_LEVEL)
    return list(zip(x[kind == Feature.MINE].tolist(), y[kind == Feature.MINE].tolist(), strict=True))


def test_cells_follow_the_articles_rule():
    opened, under_shaft = MINES.cells((900, -330, 940, -300))
    for (j, i), value in np.ndenumerate(opened):
        u = math.pi * 10000 * (16 * (900 + i)) * (16 * (j - 330))
        assert value == (u - math.floor(u) > 0.4 or under_shaft[j, i])


@pytest.mark.parametrize("openness", [0.0, 0.3, 0.6, 1.0])
@pytest.mark.parametrize(
    "box", [(0, -150, 1, 150), (-150, 0, 150, 1), (62_500_001, 62_500_001, 62_500_040, 62_500_040)]
)
def test_openness_is_the_share_of_open_cells_on_the_axes_and_far_out(openness, box):
    opened, _ = get_world("forest", 0, {"openness": openness}).mines.cells(box)
    assert opened.mean() == pytest.approx(openness, abs=0.06)


@pytest.mark.parametrize("box", [(-600, -600, 600, 600), (10**9, -(10**9), 10**9 + 1200, 1200 - 10**9)])
def test_every_shaft_leads_to_an_open_cell_and_back(box):
    assert len(shafts(box)) > 10
    for x, y in shafts(box):
        above = Camera(x + 0.5, y - 0.5, 300, heading=x % 360)
        below = MINES.descend(above, LAKE_LEVEL)
        i, j = cell(below)
        assert 16 * i - 8 <= x < 16 * i + 8 and 16 * j - 8 <= y < 16 * j + 8
        assert np.all(MINES.cells((i, j, i + 1, j + 1)))
        back = MINES.ascend(below)
        assert MINES.descend(back, LAKE_LEVEL) is None
        assert math.dist((back.x, back.y), (x, y)) < 20
        assert back.z == pytest.approx(WORLD.height_at(back.x, back.y) + 1.7)
        assert MINES.descend(above, 10000) is None


def test_only_a_shaft_leads_up():
    _, under_shaft = MINES.cells((0, 0, 4, 4))
    j, i = np.argwhere(~under_shaft)[0]
    assert MINES.ascend(Camera(16 * i, 16 * j)) is None


@settings(max_examples=60)
@given(places, places, st.lists(st.tuples(steps, steps), max_size=6))
def test_a_walker_stays_in_cells_joined_by_their_sides(x, y, route):
    camera = MINES.walk(Camera(x, y, 999), 0, 0)
    assert is_open(*cell(camera)) and camera.z == 1.7
    for east, north in route:
        start, camera = cell(camera), MINES.walk(camera, east, north)
        # A step never turns back, so it can have used only the cells between its ends.
        reached = [start]
        for i, j in reached:
            onward = ((i + int(np.sign(east)), j), (i, j + int(np.sign(north))))
            reached += {c for c in onward if c not in reached and math.dist(c, start) < 6 and is_open(*c)}
        assert cell(camera) in reached


@settings(max_examples=60)
@given(st.integers(0, 20), st.floats(-3, 3), st.floats(1, 1e6))
def test_a_walker_cannot_squeeze_between_diagonal_cells(number, aside, length):
    opened, _ = MINES.cells((1, 1, 30, 30))
    j, i = np.argwhere(opened[:-1, :-1] & opened[1:, 1:] & ~opened[1:, :-1] & ~opened[:-1, 1:])[number] + 1
    assert cell(MINES.walk(Camera(16 * i + aside, 16 * j), length, length)) == (i, j)


def test_a_walker_slides_along_a_wall():
    opened, _ = MINES.cells((1, 1, 30, 30))
    j, i = np.argwhere(opened[:-1] & ~opened[1:])[0] + 1
    end = MINES.walk(Camera(16 * i - 3, 16 * j + 5), 6, 10)
    assert end.x == pytest.approx(16 * i + 3)
    assert 16 * j + 6.4 < end.y <= 16 * j + 7
