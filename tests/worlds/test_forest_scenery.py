import csv
import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer.worlds import get_world
from viewer.worlds.capabilities import Feature
from viewer.worlds.forest import Forest, streams
from viewer.worlds.forest.patterns import FEATURE, LAKE_LEVEL
from viewer.worlds.ground import Ground

WORLD = get_world("forest")
corners = st.tuples(st.integers(-(10**9), 10**9), st.integers(-(10**9), 10**9))


def square(corner, side):
    return (*corner, corner[0] + side, corner[1] + side)


def named(features):
    return [(int(x), int(y), Feature(kind).name.lower()) for x, y, kind in zip(*features, strict=True)]


def ground_at(x, y, sea_level=LAKE_LEVEL):
    x, y = np.asarray(x, float), np.asarray(y, float)
    return WORLD.ground(x, y, WORLD.heights(x, y), sea_level)


def test_features_are_relfs(shared):
    world = get_world("forest", 0, {"profile": str(shared / "reference/forest_profile.txt")})
    with open(shared / "reference/forest_features.csv") as file:
        expected = [(int(row["x"]), int(row["y"]), row["feature"]) for row in csv.DictReader(file)]
    assert named(world.props.features((15000, 5000, 16024, 6024), LAKE_LEVEL)) == expected


@pytest.mark.parametrize("corner", [(-300, 1200), (-30000, 29400), (29400, -30000), (-30000, -30000)])
def test_features_follow_the_rule_in_float64_within_30_km(corner):
    y, x = np.indices((600, 600)).reshape(2, -1) + np.array(corner[::-1], float)[:, None]
    f = np.floor(WORLD.pattern_sum(FEATURE, x, y) * (x * y) / 128 + 0.5) % 4096
    expected = []
    for index in np.flatnonzero(np.isin(f, (4, 8, 16))):
        q, name = x[index] * y[index], None
        if f[index] == 4:
            name = ["mine", "boulder", "pond", "knoll", "root"][sum(q % 256 >= n for n in (32, 128, 160, 200))]
        elif f[index] == 8 and math.floor(math.pi * 1000 * q + 0.5) % 256 < 32:
            name = "x"
        elif f[index] == 16 and math.floor(math.pi * 10000 * q + 0.5) % 256 < 8:
            name = "cone"
        barren = (Ground.SNOW, Ground.LAKE, Ground.TOWN, Ground.QUARRY)
        if name and ground_at([x[index]], [y[index]])[0] not in barren:
            expected.append((int(x[index]), int(y[index]), name))
    assert len(expected) > 30
    assert named(WORLD.props.features(square(corner, 600), LAKE_LEVEL)) == expected


@pytest.mark.parametrize("corner", [(10**9, 10**9), (-(10**9), 7 * 10**8), (10**12 - 3000, -(10**12))])
def test_features_stay_as_sparse_and_as_mixed_far_out(corner):
    near, far = (WORLD.props.features(square(at, 3000), LAKE_LEVEL) for at in ((15000, 5000), corner))
    assert len(far.x) == pytest.approx(len(near.x), rel=0.25)
    shares = [np.bincount(found.kind, minlength=len(Feature)) / len(found.kind) for found in (near, far)]
    assert np.abs(shares[0] - shares[1]).max() < 0.06


def test_a_raised_lake_covers_features_and_a_drained_bed_has_none():
    box = (0, 0, 2000, 2000)
    usual = WORLD.props.features(box, LAKE_LEVEL)
    dry = WORLD.heights(usual.x * 1.0, usual.y * 1.0) >= 300
    assert 0 < dry.sum() < len(dry)
    assert named(WORLD.props.features(box, 300)) == named(column[dry] for column in usual)
    assert named(WORLD.props.features(box, 0)) == named(usual)


@pytest.mark.parametrize(("corner", "sea_level"), [((-500, -500), 204), ((10**9, -(10**9)), 260), ((800, 2400), 0)])
def test_streams_take_the_lowest_step_from_a_pond_to_a_lake_or_hollow(corner, sea_level):
    found = WORLD.streams.touching(square(corner, 1000), sea_level)
    assert len(found) > 5
    for stream in found:
        x, y, heights = stream.T
        assert named(WORLD.props.features(square((int(x[0]), int(y[0])), 1), sea_level))[0][2] == "pond"
        assert (heights == WORLD.heights(x, y)).all()
        assert (np.diff(heights) < 0).all()
        assert np.abs(np.diff(stream[:, :2], axis=0)).max() <= 5
        lowest = [WORLD.grid(a + np.arange(-5, 6), b + np.arange(-5, 6)).min() for a, b in zip(x, y, strict=True)]
        assert lowest[:-1] == heights[1:].tolist()
        assert (heights[:-1] >= sea_level).all()
        assert heights[-1] < sea_level or lowest[-1] == heights[-1]


def test_streams_do_not_depend_on_the_order_of_queries():
    boxes = [(0, 0, 700, 700), (600, 300, 1500, 900), (-2000, -100, 100, 400)]
    forward, backward = Forest(WORLD.seed, WORLD.values), Forest(WORLD.seed, WORLD.values)
    for _ in zip(range(30), backward.streams.prepare(boxes[1]), strict=False):  # Work that is begun and abandoned.
        pass
    first = [[s.tolist() for s in forward.streams.touching(box, LAKE_LEVEL)] for box in boxes]
    second = [[s.tolist() for s in backward.streams.touching(box, LAKE_LEVEL)] for box in reversed(boxes)]
    assert all(first)
    assert first == second[::-1]


def test_a_stream_is_found_from_its_far_end():
    stream = max(WORLD.streams.touching((0, 0, 2000, 2000), 0), key=lambda s: math.dist(s[0, :2], s[-1, :2]))
    assert math.dist(stream[0, :2], stream[-1, :2]) > 200
    found = Forest(WORLD.seed, WORLD.values).streams.touching(square(stream[-1, :2].astype(int), 1), 0)
    assert stream.tolist() in [s.tolist() for s in found]


def test_no_stream_outruns_the_search_for_its_pond():
    world = get_world("forest", 0, {"profile": tuple(np.abs(np.arange(4096) - 2048).tolist())})
    ponds = np.array([[4000.0, 9000.0], [-7000.0, 3000.0]])
    steps = streams.descend(world, np.column_stack([ponds, world.heights(*ponds.T)]))
    with pytest.raises(StopIteration) as finished:
        while True:
            next(steps)
    reach = max(np.abs(stream - stream[0])[:, :2].max() for stream in finished.value.value)
    assert streams.REACH - 5 <= reach < streams.REACH


def test_streams_and_paths_can_be_switched_off():
    plain = get_world("forest", 0, {"streams": False, "paths": False})
    y, x = np.indices((300, 300)) * 3.0
    assert WORLD.paths(x, y).any()
    assert not plain.paths(x, y).any()
    assert plain.streams.touching((0, 0, 1000, 1000), LAKE_LEVEL) == []


def test_buildings_stand_in_towns_and_each_belongs_to_one_box():
    whole = WORLD.props.buildings((-3000, -3000, 3000, 3000), 300)
    assert len(whole) > 100
    for east, north in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
        corner = whole[:, 0] + east * whole[:, 2] / 2, whole[:, 1] + north * whole[:, 3] / 2
        assert (ground_at(*corner, 300) == Ground.TOWN).all()
    strips = [WORLD.props.buildings((a, -3000, b, 3000), 300) for a, b in pairwise((-3000, -2176, 849, 3000))]
    assert sorted(np.vstack(strips).tolist()) == sorted(whole.tolist())


def test_moor_and_thicket_slow_a_walker():
    x = np.arange(0.0, 20000, 20)
    kinds = ground_at(x, 0 * x)
    order = (Ground.GRASS, Ground.WOOD, Ground.MOOR, Ground.THICKET)
    paces = [WORLD.pace(x[kinds == kind][0], 0.0) for kind in order]
    assert 1 == paces[0] > paces[1] > paces[2] > paces[3] > 0


@given(corners)
def test_forgetting_chunks_changes_no_answer(corner):
    forgetful = Forest(WORLD.seed, WORLD.values)
    forgetful.props.chunks.limit = 2
    box = square(corner, 400)
    assert named(forgetful.props.features(box, LAKE_LEVEL)) == named(WORLD.props.features(box, LAKE_LEVEL))
    assert len(forgetful.props.chunks) == 2


def test_the_memory_of_streams_is_bounded():
    finder = Forest(WORLD.seed, WORLD.values).streams
    finder.chunks.limit = 64  # One batch.
    box = (0, 0, 3000, 2000)
    assert [s.tolist() for s in finder.touching(box, 0)] == [s.tolist() for s in WORLD.streams.touching(box, 0)]
    assert len(finder.chunks) == 64
