"""F lands on the ground that is being looked at, with something to see from there."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.app.driving import hold, position
from tests.maps import hills
from viewer import Camera, heights, render_depth
from viewer.app.flight.landing import SECONDS
from viewer.camera import COORDINATE_LIMIT, axes
from viewer.scene import surface_below, with_camera, world_of
from viewer.worlds import BUILT_IN


def land(session, **keys):
    session.toggle_walking()
    return hold(session, SECONDS + 0.2, 10, **keys)[-1]


def eyes_up(scene):
    return (scene.camera.z - surface_below(scene)) / world_of(scene).eye_height


def assert_good_landing(session):
    start = session.scene
    end = land(session)
    assert eyes_up(end) == pytest.approx(1)
    assert heights(end, end.camera.x, end.camera.y) > end.sea_level
    right, up, ahead = np.array(axes(start.camera)) @ np.subtract(position(end), position(start))
    assert max(abs(up), abs(right) * 9 / 16) < ahead * math.tan(math.radians(start.camera.fov / 2))
    depth = render_depth(replace(end, width=32, height=18, quality="low"))
    assert 0.1 < np.isinf(depth).mean() < 0.7
    assert depth[np.isfinite(depth)].max() > 100 * world_of(end).metre


@pytest.mark.parametrize("world", BUILT_IN)
def test_from_an_opening_view(explore, world):
    assert_good_landing(explore(world))


@pytest.mark.parametrize("name", ["aizuwakamatsu_regular.png", "N44E033.hgt"])
def test_from_beyond_the_edge_of_a_height_map(explore, shared, name):
    assert_good_landing(explore(shared / "elevation" / name))


def test_a_flier_who_looks_away_from_a_height_map_still_lands_on_it(explore, tmp_path):
    np.save(tmp_path / "map.npy", hills())
    session = explore(tmp_path / "map.npy")
    session.scene = with_camera(session.scene, {"heading": 180, "pitch": 60})
    end = land(session)
    assert np.isfinite(heights(end, end.camera.x, end.camera.y))


@pytest.mark.parametrize("world", ["forest", "xmountains"])
def test_a_flier_who_skims_the_ground_comes_straight_down(explore, world):
    session = explore(world, camera=Camera(40, 40, -1e6, 70, -50))
    start = hold(session, 1, 10, ahead=1)[-1]
    session.pilot.stop()
    end = land(session)
    assert eyes_up(start) > 2
    assert (*position(end)[:2], end.camera.heading, end.camera.pitch) == pytest.approx((*position(start)[:2], 70, 0))


def test_a_walker_who_presses_it_twice_has_not_moved(explore):
    session = explore("forest")
    land(session)
    session.drag(100, 300)
    before = session.scene
    land(session)
    assert land(session).camera == before.camera


def test_the_glide_is_smooth_clears_the_ground_and_does_not_depend_on_the_frame_rate(explore):
    session = explore("forest")
    start = session.scene
    session.toggle_walking()
    scenes = [start, *hold(session, SECONDS + 0.2, 60)]
    steps = np.linalg.norm(np.diff([position(scene) for scene in scenes], axis=0), axis=1)
    assert steps.max() < 0.05 * steps.sum()
    assert min(map(eyes_up, scenes)) > 0.999
    assert position(land(explore("forest"))) == pytest.approx(position(session.scene))


def test_a_landing_can_be_steered_and_broken_off(explore):
    plain, steered = land(explore()), land(explore(), turn=1)
    assert position(steered) == pytest.approx(position(plain))
    assert abs(steered.camera.heading - plain.camera.heading) > 45
    session = explore()
    session.toggle_walking()
    aloft = hold(session, 0.3)[-1]
    assert land(session) is aloft


def test_a_walker_lands_again_in_another_world_but_only_sinks_with_the_sea(explore):
    session = explore()
    land(session)
    session.choose_world("plasma")
    walker = hold(session, SECONDS + 0.2, 10)[-1]
    assert position(walker) == pytest.approx(position(land(explore("plasma"))))
    for level in (1000, walker.sea_level):
        session.set("sea_level", level)
        hold(session, 3, 10)
    assert position(session.scene) == pytest.approx(position(walker))


def test_on_the_map_nothing_slides(explore, tmp_path):
    session = explore(renderer="map")
    assert position(session.scene)[:2] == position(land(session))[:2]
    np.save(tmp_path / "map.npy", hills())
    session = explore(tmp_path / "map.npy", renderer="map")
    start, end = session.scene, land(session)
    assert end.camera.y > 0 > start.camera.y
    assert end.camera.y + end.map_north == pytest.approx(start.camera.y + start.map_north)


@pytest.mark.parametrize(
    "settings",
    [{"sea_level": 1e6}, {"view_distance": 0.01}, {"exaggeration": 1e-9}, {"camera": Camera(0, 0, 1e9, 1e300, -90, 1)},
     {"camera": Camera(COORDINATE_LIMIT, COORDINATE_LIMIT, 1e4, 45, 90, 150)}],
)  # fmt: skip
def test_any_scene_can_be_landed_in(explore, settings):
    assert eyes_up(land(explore("forest", **{"camera": Camera(0, 0, 2e6), **settings}))) == pytest.approx(1, rel=1e-3)
