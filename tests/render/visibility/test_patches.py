"""The choice of patches, which needs no GL."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import viewer
from tests.frames import frame_of
from viewer.render.heights.clipmap import exposed
from viewer.render.quality import AUTO_STEPS, classic_quality, still_quality
from viewer.render.visibility.patches import PATCH, Rings, lod_altitude, rings_of, select_patches

coordinates = st.floats(-1e9, 1e9)
LEVELS = ["low", "medium", "high"]


@given(coordinates, coordinates, st.floats(5, 300), st.floats(0, 360), st.floats(-30, 10), st.sampled_from(LEVELS))
def test_visible_ground_is_covered_once_and_levels_meet_fully_morphed(x, y, z, heading, pitch, quality):
    scene = viewer.open_scene("lander", quality=quality, camera=viewer.Camera(x, y, z, heading, pitch))
    frame = frame_of(scene, (160, 90))
    corners, which, levels = select_patches(frame, -4)
    level = np.array(levels)[which]
    corners, size = corners - np.array([[x % 1], [y % 1]]), PATCH * 2.0**level

    rng = np.random.default_rng(0)
    bearing = np.radians(heading) + rng.uniform(-1, 1, 300) * frame.half_span
    run = frame.visible_reach * rng.uniform(0.1, 1, 300) ** 3
    offset = (np.array([np.sin(bearing), np.cos(bearing)]) * run)[:, :, None] - corners[:, None, :]
    assert (((offset >= 0) & (offset < size)).all(axis=0).sum(axis=1) == 1).all()

    # No patch reaches where the next level has begun to morph, or where the level before has not finished.
    rings, altitude = rings_of(frame), lod_altitude(frame)
    nearest = np.hypot(np.hypot(*np.maximum(np.abs(corners + size / 2) - size / 2, 0)), altitude)
    furthest = np.hypot(np.hypot(*(np.abs(corners + size / 2) + size / 2)), altitude)
    for finer in levels[:-1]:
        assert (furthest[level == finer] < rings.morph(finer + 1)[0]).all()
        assert (nearest[level == finer + 1] > rings.morph(finer)[1]).all()


def test_rings_that_would_crack_are_detected():
    with pytest.raises(ValueError, match="would crack"):
        Rings(20, 20, 1000).morph(0)


@given(st.floats(0.01, 1e8), st.sampled_from(["lander", "xmountains"]), st.integers(1, 9000))
def test_no_quality_cracks_at_any_view_distance(view_distance, world, height):
    scenes = [viewer.open_scene(world, quality=level, height=height) for level in LEVELS]
    for quality in (*AUTO_STEPS, *map(still_quality, scenes), *map(classic_quality, scenes)):
        rings = Rings(*quality.ring_cells, view_distance)
        assert all(start < end for start, end in map(rings.morph, range(-20, 30)))


@given(*[st.integers(-12, 12)] * 4)
def test_a_moved_level_redraws_exactly_what_is_new(old_i, old_j, i, j):
    def nodes(left, bottom, width=8, height=8, level=0):
        return [(a, b) for a in range(left, left + width) for b in range(bottom, bottom + height)]

    drawn = [node for rect in exposed((old_i, old_j), (i, j), 8, 0) for node in nodes(*rect)]
    assert sorted(drawn) == sorted(set(nodes(i, j)) - set(nodes(old_i, old_j)))
