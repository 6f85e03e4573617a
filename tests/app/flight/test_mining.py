import pytest

from tests.app.driving import hold
from viewer import Camera, UserError
from viewer.app.flight import mining
from viewer.app.input import map_control
from viewer.scene import surface_below, world_of
from viewer.worlds.capabilities import Feature


@pytest.fixture
def near_shaft(explore):
    """A camera on the ground, 6 m south of a shaft and facing it."""
    found = world_of(explore("forest").scene).props.features((1000, 1000, 1512, 1512), 204)
    x, y = found.x[found.kind == Feature.MINE][0], found.y[found.kind == Feature.MINE][0]
    return explore("forest", camera=Camera(x, y - 6, 0))


@pytest.fixture
def in_mine(near_shaft):
    near_shaft.toggle_walking()
    while not hold(near_shaft, 0.1, ahead=1)[-1].underground:
        assert near_shaft.scene.time < 10
    hold(near_shaft, 2)
    return near_shaft


def test_a_flier_passes_over_a_shaft(near_shaft):
    assert not any(scene.underground for scene in hold(near_shaft, 2, ahead=1, up=-1))


def test_a_slow_frame_does_not_carry_a_runner_across_a_shaft(near_shaft):
    near_shaft.toggle_walking()
    near_shaft.pilot.speed = 2
    assert hold(near_shaft, 2, 4, ahead=1, fast=True)[-1].underground


def test_a_walker_climbs_back_out_and_does_not_fall_in_again(in_mine):
    in_mine.climb()
    scene = hold(in_mine, 1, ahead=1)[-1]
    assert (scene.underground, in_mine.mode, scene.map_span) == (False, "walking", world_of(scene).map_span)
    assert scene.camera.z == pytest.approx(surface_below(scene) + 1.7)


def test_walls_are_solid(in_mine):
    for turn in (0, 1, 0, -1, 0):
        for scene in hold(in_mine, 3, 5, ahead=1, turn=turn, up=1, fast=True):
            assert mining.cell_at(scene)[0]
            assert scene.camera.z == 1.7


def test_the_map_leads_only_to_passages_and_only_a_shaft_can_be_climbed(in_mine):
    in_mine.actions["map"]()
    outcomes = set()
    for column in range(100, 1200, 37):
        before = in_mine.scene
        try:
            in_mine.click(column, 200)
            assert in_mine.scene.camera.x == pytest.approx(map_control.point_at(before, column, 200)[0], abs=2)
        except UserError:
            assert in_mine.scene is before
        outcomes.add(in_mine.scene is before)
    assert outcomes == {True, False}
    with pytest.raises(UserError, match="no shaft"):
        in_mine.climb()


@pytest.mark.parametrize("action", ["new_seed", "world_1", "world_2", "next_world", "home", "walk", "tour"])
def test_ways_out_of_a_mine(in_mine, action):
    in_mine.actions[action]()
    scene = in_mine.scene
    assert (scene.underground, scene.map_span) == (False, world_of(scene).map_span)
    assert scene.camera.z > surface_below(scene)
