"""Saved places and the last view, from one launch to the next."""

import os
from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.app.driving import hold
from viewer import UserError, open_scene
from viewer.app.flight.places import NAME_LIMIT, Places
from viewer.app.memory import Memory


@pytest.fixture
def start(explore, tmp_path):
    def launch(*source, **settings):
        session = explore(*source, **settings)
        return session, Memory(session, tmp_path / "home")

    return launch


def test_a_saved_place_opens_whole_in_another_window_and_from_the_command_line(start):
    session, memory = start("xmountains", params={"fdim": 0.8}, look="classic", fog=2)
    session.toggle_walking()
    saved = hold(session, 4)[-1]
    memory.save_place()
    memory.save_place()
    session, memory = start(width=300, quality="low")
    first, second = memory.places.all()
    assert first.name.startswith("xmountains 0 at ")
    assert open_scene(first.path) == open_scene(second.path) == saved
    memory.visit(first)
    assert (session.scene, session.mode) == (replace(saved, width=300, quality="low"), "walking")
    memory.go_back()
    assert session.scene.world == "lander"


@given(st.text(st.characters(codec="utf-8"), min_size=1, max_size=NAME_LIMIT).map(str.strip).filter(bool))
@example("CON")
@example("../a%2Fb")
@example("\N{MOUNT FUJI}" * NAME_LIMIT)
@example("20260101-000000 x.toml.")
def test_any_name_stays_as_it_was_typed(tmp_path_factory, name):
    places = Places(tmp_path_factory.mktemp("home"))
    places.rename(places.add(open_scene("lander"), "first"), name)
    (place,) = places.all()
    assert (place.name, place.path.parent) == (name, places.folder)
    assert not set(place.path.name) & set('<>:"\\|?*')


def test_a_long_name_is_refused_and_a_removed_place_is_not_lost(start):
    session, memory = start()
    with pytest.raises(UserError, match=str(NAME_LIMIT)):
        memory.save_place("x" * 49)
    for _ in range(2):
        memory.save_place("peak")
        memory.remove(*memory.places.all())
    assert memory.places.all() == []
    assert [open_scene(path) for path in (memory.places.folder / "removed").iterdir()] == [session.scene] * 2


def test_the_last_view_is_offered_and_not_imposed(start):
    session, memory = start("plasma", renderer="voxel")
    left = hold(session, 1, ahead=1)[-1]
    memory.close()
    session, memory = start()
    session.scene = replace(session.scene, width=50)
    memory.close()  # Nothing was done in this window.

    session, memory = start()
    assert (session.scene, memory.last_view.world) == (open_scene("lander"), "plasma")
    session.new_seed()
    seeded = session.scene
    memory.close()
    for _ in range(2):
        memory.go_back()
    assert session.scene == left
    for _ in range(2):
        session.actions["go_forward"]()
    assert (session.scene.seed, session.scene.camera) == (seeded.seed, seeded.camera)


@pytest.mark.parametrize("data", [b"", b"\xff\xfe\0", b"world = [", b'world = "atlantis"', b"version = 9\nworld = 1"])
def test_a_damaged_last_view_does_no_harm(start, tmp_path, data):
    (tmp_path / "home").mkdir()
    (tmp_path / "home" / "last-view.toml").write_bytes(data)
    session, memory = start()
    with pytest.raises(UserError):
        memory.go_back()
    assert session.scene == open_scene("lander")


def test_a_folder_that_cannot_be_written_is_reported_once(start, tmp_path, capsys):
    (tmp_path / "home").write_text("A file, where the folder should be.")
    session, memory = start()
    with pytest.raises(UserError, match="TERRAIN_VIEWER_HOME"):
        memory.save_place()
    for _ in range(2):
        session.new_seed()
        memory.close()
    assert capsys.readouterr().err.count("will not be offered") == 1
    assert os.listdir(tmp_path) == ["home"]
