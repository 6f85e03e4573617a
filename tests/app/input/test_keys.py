# ruff: noqa: RUF001
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer.app.input.keyboard import CONTINUOUS, Intent, Keyboard
from viewer.app.input.keys import BINDINGS, BUTTONS, CHORDS
from viewer.app.input.layout import US, Layout
from viewer.app.window.events import KEY_NAMES

MANUAL = Path(__file__).resolve().parents[3] / "docs" / "controls.md"
ALL = [binding for group in BINDINGS.values() for binding in group]
ACTIONS = {action for binding in ALL for action in (*binding.typed.values(), *binding.named.values())}

# The four rows of each, as its keys type them.
ROWS = {
    "us": "1234567890-= qwertyuiop[]\\ asdfghjkl;' zxcvbnm,./",
    "fr": "&é\"'(-è_çà)= azertyuiop^$* qsdfghjklmù wxcvbn,;:!",
    "de": "1234567890ß´ qwertzuiopü+# asdfghjklöä yxcvbnm,.-",
    "ru": "1234567890-= йцукенгшщзхъ\\ фывапролджэ ячсмитьбю.",
    "dvorak": "1234567890[] ',.pyfgcrl/=\\ aoeuidhtns- ;qjkxbmwvz",
    "colemak": "1234567890-= qwfpgjluy;[]\\ arstdhneio' zxcvbkm,./",
    "il": "1234567890-= /'קראטוןםפ][\\ שדגכעיחלךף, זסבהנמצתץ.",
}


def layout(name):
    places = {character: key for key, character in US.items()}
    return Layout({places[us]: own for us, own in zip(ROWS["us"], ROWS[name], strict=True) if us != " "})


def label(name, action):
    return layout(name).label(next(binding for binding in ALL if action in binding.typed.values()))


def test_the_manual_lists_every_control():
    text = MANUAL.read_text(encoding="utf-8")
    for group, bindings in BINDINGS.items():
        for binding in bindings:
            assert f"| {group} | {Layout().label(binding)} | {binding.help} |" in text


def test_no_key_has_two_meanings_and_glfw_knows_them_all():
    assert len(Layout().actions) == sum(len(binding.typed) + len(binding.named) for binding in ALL)
    assert {*Layout().actions, *US, *(key for _, key in CHORDS)} <= set(KEY_NAMES.values())


def test_every_action_is_carried_out(explore):
    of_the_window = {"screenshot", "fullscreen", "escape", "panel", "help", "status", "browse", "save_place"}
    assert {*explore().actions, *of_the_window, *CONTINUOUS} == ACTIONS >= {*CHORDS.values(), *BUTTONS.values()}


def check_layout(layout):
    assert set(layout.actions.values()) == ACTIONS
    assert [layout.actions[key] for key in "WASDQE15"] == [
        "forward", "left", "back", "right", "down", "up", "world_1", "world_5",
    ]  # fmt: skip


@pytest.mark.parametrize("name", ROWS)
def test_every_action_has_a_key_and_movement_and_digits_keep_their_places(name):
    check_layout(layout(name))


@given(st.permutations([*US.values()]), st.sets(st.sampled_from([*US]), max_size=20))
def test_that_holds_however_the_keys_are_shuffled_and_whichever_are_dead(characters, dead):
    check_layout(Layout({key: own for key, own in zip(US, characters, strict=True) if key not in dead}))


@pytest.mark.parametrize(
    ("name", "action", "expected"),
    [("fr", "forward", "Z Q S D"), ("fr", "map", "M"), ("fr", "sea_up", "), Equals"), ("de", "sea_up", "Minus, Plus"),
     ("de", "go_back", "Ö Ä"), ("ru", "forward", "Ц Ф Ы В"), ("ru", "fog_up", "Б Ю"), ("dvorak", "walk", "F"),
     ("dvorak", "forward", "Comma, A, O, E"), ("il", "back", "Apostrophe, A, S, D")],
)  # fmt: skip
def test_the_help_has_the_users_own_labels(name, action, expected):
    assert label(name, action) == expected


def test_a_letter_is_where_it_is_printed():
    assert (layout("fr").actions["SEMICOLON"], layout("ru").actions["M"]) == ("map", "map")
    assert (layout("fr").letter("Q"), layout("dvorak").letter("I"), layout("ru").letter("C")) == ("a", "c", "c")


def test_a_tap_between_frames_counts_once():
    keyboard = Keyboard()
    keyboard.press("W", "forward")
    keyboard.release("W")
    assert (keyboard.intent(), keyboard.intent()) == (Intent(ahead=1), Intent())


def test_opposite_keys_cancel():
    keyboard = Keyboard()
    for key in ("A", "D", "Q", "RIGHT_SHIFT"):
        keyboard.press(key, Layout().actions[key])
    assert keyboard.intent() == Intent(up=-1, fast=True)
