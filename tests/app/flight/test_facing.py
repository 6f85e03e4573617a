"""Movement goes the way that the picture faces."""

import math

import numpy as np
import pytest

from tests.app.driving import hold, position
from tests.frames import frame_of
from viewer import Camera
from viewer.facing import facing
from viewer.render.views.classic.patch import Patch


def bearing(start, end):
    east, north, _ = np.subtract(position(end), position(start))
    return math.degrees(math.atan2(east, north)) % 360


@pytest.mark.parametrize("heading", [22, 40, 100, 250, 340])
@pytest.mark.parametrize("mode", ["fly", "walk", "tour"])
def test_in_classic_lander_the_ground_comes_straight_down_the_screen(explore, heading, mode):
    session = explore(look="classic", camera=Camera(4, 4, 1.8 if mode == "walk" else 9, heading))
    if mode != "fly":
        session.actions[mode]()
    start = session.scene
    end = hold(session, 0.1, **({} if mode == "tour" else {"ahead": 1}))[-1]
    step = np.subtract(position(end), position(start))[:2]
    across, _, depth = Patch(frame_of(start, (320, 256))).projection()[:, :2] @ step
    assert depth > 0
    assert abs(across) < 0.01 * depth
    assert bearing(start, end) == pytest.approx(facing(start), abs=0.5)


@pytest.mark.parametrize(
    ("world", "settings"),
    [("lander", {"look": "natural"}), ("lander", {"renderer": "map"}), ("lander", {"debug": "lod"}), ("plasma", {})],
)
def test_every_other_picture_faces_the_cameras_heading(explore, world, settings):
    session = explore(world, **{"look": "classic", **settings}, camera=Camera(0, 0, 500, 22))
    assert bearing(session.scene, hold(session, 0.1, ahead=1)[-1]) == pytest.approx(22)
    assert facing(session.scene) == 22
