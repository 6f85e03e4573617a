"""Nothing that the user does loses their place."""

import gc
import weakref
from dataclasses import replace

import numpy as np
import pytest

from tests.app.driving import hold, position
from viewer import UserError, open_scene, save_scene
from viewer.caching import drop_all
from viewer.scene import surface_below, world_of


def timeless(scene):
    return replace(scene, time=0)


def tuned_and_flown(explore):
    session = explore("xmountains", seed=3)
    session.set_param("fdim", 0.8)
    session.set("sea_level", 12)
    session.set("exaggeration", 2)
    hold(session, 1, ahead=1, turn=1)
    return session


def test_a_world_is_as_it_was_left_but_for_the_users_preferences(explore):
    session = tuned_and_flown(explore)
    left = session.scene
    session.actions["world_4"]()
    session.set_param("roughness", 0.6)
    session.new_seed()
    session.toggle_walking()
    session.set("look", "classic")
    walked = hold(session, 3, ahead=1)[-1]
    session.actions["world_5"]()
    assert (timeless(session.scene), session.mode) == (replace(left, look="classic", time=0), "flying")
    session.actions["world_4"]()
    assert (session.scene, session.mode) == (walked, "walking")


def test_back_and_forward_retrace_every_kind_of_jump(explore, tmp_path):
    save_scene(open_scene("plasma", sun_elevation=3, fog=2), tmp_path / "dusk.toml")
    session = tuned_and_flown(explore)
    jumps = (
        session.new_seed, session.actions["home"], session.actions["world_1"], session.actions["world_1"],
        lambda: session.go_to("100, 50"), session.reset, lambda: session.open(str(tmp_path / "dusk.toml")),
        lambda: session.set_param("size", 512), lambda: session.visit(open_scene("lander", seed=5)),
        session.toggle_walking,
    )  # fmt: skip
    left = []
    for jump in jumps:
        left.append(timeless(hold(session, 0.2, ahead=1)[-1]))
        jump()
    left.append(timeless(session.scene))
    for way, scenes in (("go_back", left[-2::-1]), ("go_forward", left[1:])):
        for scene in scenes:
            session.actions[way]()
            assert timeless(session.scene) == scene
        with pytest.raises(UserError, match="there is no"):
            session.actions[way]()


def test_a_new_jump_drops_the_way_forward_and_one_to_nowhere_counts_for_nothing(explore):
    session = explore()
    session.actions["home"]()
    assert not session.history.behind
    session.new_seed()
    session.actions["go_back"]()
    session.go_to("9 9")
    assert (len(session.history.behind), len(session.history.ahead)) == (1, 0)


def test_a_dragged_slider_that_reframes_the_world_is_one_jump(explore):
    session = tuned_and_flown(explore)
    before = session.scene
    for levels in (9, 8, 7):
        session.set_param("levels", levels)
    session.actions["go_back"]()
    assert session.scene == before


def test_going_back_from_a_click_on_the_map_does_not_reopen_the_map(explore):
    session = explore(renderer="voxel")
    before = session.scene
    session.actions["map"]()
    session.click(100, 100)
    session.actions["map"]()
    assert position(session.scene) != position(before)
    session.actions["go_back"]()
    assert session.scene == before


def test_rain_is_not_remembered_as_a_dark_sky(explore):
    session = explore(clouds=0.2)
    session.toggle_weather("rain")
    assert hold(session, 3)[-1].clouds > 0.5
    session.new_seed()
    session.actions["go_back"]()
    assert (session.scene.clouds, session.weather.kind) == (0.2, None)


def test_the_history_holds_no_height_map_and_passes_over_one_that_has_gone(explore, tmp_path):
    session = explore()
    for name in "ab":
        np.save(tmp_path / name, np.random.default_rng(ord(name)).uniform(0, 9, (20, 20)))
    session.open(str(tmp_path / "a.npy"))
    first = weakref.ref(world_of(session.scene))
    session.open(str(tmp_path / "b.npy"))
    session.next_world()
    drop_all()
    gc.collect()
    assert first() is None
    (tmp_path / "a.npy").unlink()
    session.actions["go_back"]()
    with pytest.raises(UserError, match=r"a\.npy"):
        session.actions["go_back"]()
    assert session.scene.params["file"].endswith("b.npy")
    session.actions["go_back"]()
    assert session.scene.world == "lander"


@pytest.mark.parametrize("text", ["1200.5, -300", " 1200.5 -300 ", "(1200.5; \N{MINUS SIGN}3e2)"])
def test_coordinates_keep_the_height_above_ground(explore, text):
    session = explore("xmountains")
    clearance = session.scene.camera.z - surface_below(session.scene)
    session.go_to(text)
    assert position(session.scene) == pytest.approx((1200.5, -300, surface_below(session.scene) + clearance))
    session.go_to("1, 2, 900")
    assert position(session.scene) == (1, 2, 900)


@pytest.mark.parametrize("text", ["7", "20,5 30", "20,5; 30,2", "1 2 3 4", "here, there", "nan 0", "1e13 0", "1,,2"])
def test_coordinates_that_could_be_misread_are_refused(explore, text):
    session = explore()
    before = session.scene
    with pytest.raises(UserError):
        session.go_to(text)
    assert session.scene is before
