import math
from dataclasses import replace

import numpy as np
import pytest

from tests.app.driving import hold, position
from viewer import Camera, heights
from viewer.app.flight.pilot import WALKING_SPEED
from viewer.camera import COORDINATE_LIMIT
from viewer.scene import world_of
from viewer.worlds import BUILT_IN


def clearances(scenes):
    x, y, z = np.array([position(scene) for scene in scenes]).T
    return z - np.maximum(heights(scenes[0], x, y), scenes[0].sea_level) * scenes[0].exaggeration


@pytest.mark.parametrize("rate", [8, 25, 144, 500])
def test_flight_does_not_depend_on_the_frame_rate(explore, rate):
    def flight(rate):
        session = explore("forest")
        hold(session, 2, rate, ahead=1, turn=1)
        return hold(session, 1, rate, right=1, up=1, tilt=1)[-1]

    start, usual, other = explore("forest").scene, flight(60), flight(rate)
    assert math.dist(position(other), position(usual)) < 0.01 * math.dist(position(start), position(usual))
    assert (other.camera.heading, other.camera.pitch) == pytest.approx((usual.camera.heading, usual.camera.pitch))


@pytest.mark.parametrize(
    ("keys", "direction"),
    [({"ahead": 1}, (1, 0, 0)), ({"right": 1}, (0, -1, 0)), ({"ahead": -1}, (-1, 0, 0)), ({"up": 1}, (0, 0, 1))],
)
def test_keys_move_a_camera_that_faces_east(explore, keys, direction):
    session = explore(camera=Camera(0, 0, 20, 90, -40))
    moved = np.subtract(position(hold(session, 0.5, **keys)[-1]), (0, 0, 20))
    assert moved / np.linalg.norm(moved) == pytest.approx(direction, abs=1e-9)


def test_speed_grows_with_height_shift_and_the_wheel(explore):
    def distance(z=10, notches=0, **keys):
        session = explore(camera=Camera(0, 0, z))
        session.scroll(notches, 0, 0)
        return hold(session, 0.3, ahead=1, **keys)[-1].camera.y

    assert distance(z=100) > 8 * distance()
    assert distance(z=100, fast=True) == pytest.approx(4 * distance(z=100), rel=0.03)
    assert distance(z=100, notches=-4) == pytest.approx(distance(z=100) / 2, rel=0.03)


def test_a_height_map_is_crossed_as_quickly_whatever_the_unit_of_its_heights(explore, tmp_path):
    def distance(unit):
        np.save(tmp_path / f"{unit}.npy", np.random.default_rng(1).uniform(0, unit, (200, 200)))
        session = explore(tmp_path / f"{unit}.npy")
        start = session.scene.camera.y
        return hold(session, 1, ahead=1)[-1].camera.y - start

    assert distance(0.001) == pytest.approx(distance(1000), rel=0.3)


@pytest.mark.parametrize("world", BUILT_IN)
@pytest.mark.parametrize("exaggeration", [1, 10])
def test_the_camera_never_enters_the_ground(explore, world, exaggeration):
    session = explore(world, exaggeration=exaggeration)
    clear = clearances(hold(session, 6, 10, ahead=1, up=-1, fast=True))
    eye_height = world_of(session.scene).eye_height
    assert clear.min() == pytest.approx(eye_height, rel=1e-3)


def test_motion_comes_to_rest_and_the_clock_stops(explore):
    session = explore()
    hold(session, 1, ahead=1, turn=1)
    resting = hold(session, 2)[-1]
    assert hold(session, 1)[-1] is resting
    assert 1 < resting.time < 2.5


def test_the_edge_of_the_coordinates_is_a_wall_not_an_error(explore):
    session = explore(camera=Camera(0, COORDINATE_LIMIT - 1, 30))
    assert hold(session, 1, ahead=1, tilt=1, fast=True)[-1].camera.y == COORDINATE_LIMIT
    assert hold(session, 3, tilt=1)[-1].camera.pitch == 90


@pytest.mark.parametrize("world", BUILT_IN)
def test_a_walker_lands_and_follows_the_ground(explore, world):
    session = explore(world)
    session.toggle_walking()
    landed = hold(session, 3)[-1]
    assert hold(session, 0.1)[-1] is landed
    scenes = hold(session, 2, ahead=1, up=1)
    assert clearances(scenes) == pytest.approx(world_of(landed).eye_height, rel=1e-3)
    assert math.dist(position(landed)[:2], position(scenes[-1])[:2]) > 2 * world_of(landed).metre


def test_rough_ground_slows_a_walker(explore):
    session = explore("forest")
    world = world_of(session.scene)
    places = {world.pace(x, 500): x for x in range(0, 4000, 40)}
    assert min(places) < 0.7 < max(places)
    session.toggle_walking()
    hold(session, 2, ahead=1)
    for pace, x in places.items():
        session.scene = replace(session.scene, camera=Camera(x, 500, 0))
        assert hold(session, 0.1, 10, ahead=1)[0].camera.y - 500 == pytest.approx(0.1 * WALKING_SPEED * pace, rel=1e-3)
