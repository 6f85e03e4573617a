import random
import warnings
from dataclasses import replace

import numpy as np
import pytest

from tests.app.driving import hold
from viewer import UserError, open_scene
from viewer.app.input.keyboard import Intent
from viewer.app.input.map_control import point_at
from viewer.app.messages import Messages
from viewer.errors import Notice
from viewer.scene import surface_below, world_of
from viewer.worlds import BUILT_IN

PREFERENCES = {"renderer": "voxel", "look": "classic", "fog": 1.5, "sun_elevation": 5, "quality": "low", "width": 99}


@pytest.fixture
def hills(tmp_path):
    np.save(tmp_path / "hills.npy", np.random.default_rng(1).uniform(100, 130, (40, 60)).astype(np.float32))
    return tmp_path / "hills.npy"


def test_another_world_opens_at_its_own_view_with_the_users_preferences(explore):
    session = explore("lander", sea_level=1, view_distance=50, exaggeration=3, **PREFERENCES)
    for name in [*BUILT_IN][1:]:
        session.next_world()
        assert session.scene == open_scene(name, **PREFERENCES)


def test_a_new_seed_opens_at_its_own_view_with_the_same_parameters(explore):
    session = explore("xmountains", params={"fdim": 0.8}, exaggeration=2)
    hold(session, 1, ahead=1)
    session.new_seed()
    seed, time = session.scene.seed, session.scene.time
    assert seed != 0
    assert session.scene == open_scene("xmountains", seed=seed, params={"fdim": 0.8}, exaggeration=2, time=time)


def test_a_parameter_keeps_the_place_and_the_height_above_ground(explore):
    session = explore("xmountains")
    before = session.scene
    session.set_param("shift", 3)
    after = session.scene
    assert (after.camera.x, after.camera.y) == (before.camera.x, before.camera.y)
    assert surface_below(after) > surface_below(before) + 100
    assert after.camera.z - surface_below(after) == pytest.approx(before.camera.z - surface_below(before))


def test_a_parameter_that_resizes_the_world_reframes_it(explore):
    session = explore("xmountains")
    session.set_param("levels", 7)
    assert session.scene == open_scene("xmountains", params={"levels": 7})


@pytest.mark.parametrize(
    "mistake",
    [
        lambda s: s.set_param("stop", 12),
        lambda s: s.set("fog", -1),
        lambda s: s.set("seed", "many"),
        lambda s: s.set("exaggeration", 0),
        lambda s: s.open("no such file"),
        lambda s: s.climb(),
    ],
)
def test_a_mistake_changes_nothing(explore, mistake):
    session = explore("xmountains")
    before = session.scene
    with pytest.raises(UserError):
        mistake(session)
    assert session.scene is before


def test_the_map_opens_on_the_camera_and_closes_to_the_earlier_renderer(explore):
    session = explore(renderer="voxel")
    session.actions["map"]()
    session.drag(50, 50)
    assert session.scene.map_east < 0
    session.actions["map"]()
    assert session.scene.renderer == "voxel"
    session.actions["map"]()
    assert (session.scene.renderer, session.scene.map_east, session.scene.map_north) == ("map", 0, 0)


def test_sea_and_fog_keys_stop_at_their_limits_and_the_sea_lifts_the_camera(explore):
    session = explore("xmountains")
    scene = hold(session, 4, sea=1, fog=-1, fast=True)[-1]
    assert scene.fog == 0
    assert scene.camera.z > scene.sea_level > 200


def test_a_tap_of_the_opposite_key_undoes_a_tap_however_long_each_lasted(explore):
    session = explore("xmountains", fog=0.3, sea_level=0)
    raised = hold(session, 0.25, rate=60, sea=1, fog=1)[-1]
    assert raised.fog == pytest.approx(0.35)
    assert raised.sea_level > 0
    lowered = hold(session, 0.05, rate=20, sea=-1, fog=-1)[-1]
    assert (lowered.fog, lowered.sea_level) == pytest.approx((0.3, 0))


def test_a_dropped_height_map_joins_the_worlds(explore, hills):
    session = explore(width=500, height=400)
    session.open(str(hills))
    opened = session.scene
    assert opened == open_scene(hills, width=500, height=400)
    session.next_world()
    assert session.scene.world == "lander"
    for _ in BUILT_IN:
        session.next_world()
    assert session.scene == opened
    hold(session, 1, ahead=1)
    session.actions["home"]()
    assert replace(session.scene, time=0) == opened
    session.actions["map"]()
    assert point_at(session.scene, 250, 200) == pytest.approx((29.5, 19.5))


def test_random_use_never_fails_or_buries_the_camera(explore, hills):
    session, chance = explore(), random.Random(5)
    acts = [
        *session.actions.values(), session.reset, lambda: session.open(str(hills)),
        lambda: session.drag(chance.uniform(-900, 900), chance.uniform(-900, 900)),
        lambda: session.scroll(chance.uniform(-30, 30), 10, 700),
        lambda: session.click(chance.uniform(0, 1280), chance.uniform(0, 720)),
        lambda: session.set("exaggeration", 10 ** chance.uniform(-3, 3)),
    ]  # fmt: skip
    for _ in range(250):
        with session.messages.reporting():
            chance.choice(acts)()
        session.advance(Intent(*(chance.choice((-1, 0, 0, 0, 0, 1)) for _ in range(7)), True), chance.uniform(0, 0.25))
        scene = session.scene
        assert scene.underground or scene.camera.z > surface_below(scene) + 0.99 * world_of(scene).eye_height


def test_messages_replace_their_like_and_run_out():
    now = [0.0]
    messages = Messages(lambda: now[0])
    for text, topic in (("Fog 1", "fog"), ("Saved", ""), ("Fog 2", "fog")):
        messages.say(text, topic)
    now[0] = 100  # A long wait before the first frame does not count.
    assert [message.text for message in messages.current()] == ["Saved", "Fog 2"]
    now[0] = 110
    assert messages.current() == []


def test_a_notice_reaches_the_screen_as_well_as_the_terminal():
    messages = Messages()
    with pytest.warns(Notice), messages.showing_notices():
        warnings.warn("the map was reduced.", Notice, stacklevel=1)
    assert [message.text for message in messages.current()] == ["The map was reduced."]
