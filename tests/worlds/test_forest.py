import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer.worlds import get_world
from viewer.worlds.forest.profile import seeded_profile
from viewer.worlds.ground import Ground


def test_every_measured_height_and_ground_type(shared):
    world = get_world("forest", 0, {"profile": str(shared / "reference/forest_profile.txt")})
    rows = list(csv.DictReader((shared / "reference/forest_points.csv").read_text().splitlines()))
    x, y, total, surface = (np.array([float(r[name]) for r in rows]) for name in ("x", "y", "profile_sum", "height"))
    heights = world.heights(x, y)
    assert np.array_equal(world.profile_sum(x, y), total)
    assert np.maximum(heights, 204) == pytest.approx(surface, abs=1e-12)
    assert [Ground(kind).name.lower() for kind in world.ground(x, y, heights, 204)] == [r["ground"] for r in rows]


@given(st.integers(0, 2**63 - 1))
def test_a_seeded_profile_has_the_statistics_of_relfs(seed):
    profile = seeded_profile(seed)
    steps = np.abs(profile - np.roll(profile, 1))
    assert (len(profile), profile.min() >= 0, profile.max() <= 188) == (512, True, True)
    assert (profile.mean(), profile.std()) == pytest.approx((64, 42), abs=2)
    assert steps.mean() == pytest.approx(2.5, abs=0.2)
    assert steps[0] <= steps[1:].max()


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_ground_types_have_about_relfs_proportions(seed):
    world = get_world("forest", seed)
    x, y = np.random.default_rng(1).uniform(-30000, 30000, (2, 40000))
    kinds = world.ground(x, y, world.heights(x, y), 204)
    for name, share in {
        "WOOD": 0.59,
        "MOOR": 0.17,
        "LAKE": 0.11,
        "THICKET": 0.06,
        "GRASS": 0.06,
        "TOWN": 0.007,
    }.items():
        assert (kinds == Ground[name]).mean() == pytest.approx(share, rel=0.25), name


def test_a_drained_lake_leaves_mud():
    world = get_world("forest")
    x, y = np.random.default_rng(1).uniform(0, 9000, (2, 2000))
    heights = world.heights(x, y)
    assert set(world.ground(x, y, heights, 0)[heights < 204]) == {Ground.MUD}
