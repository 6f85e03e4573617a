from pathlib import Path

from viewer.app.input.keys import ACTIONS, AXES, BINDINGS, Intent, Keyboard

MANUAL = Path(__file__).resolve().parents[3] / "docs" / "controls.md"


def test_the_manual_lists_every_control():
    text = MANUAL.read_text(encoding="utf-8")
    for group, bindings in BINDINGS.items():
        for binding in bindings:
            assert f"| {group} | {binding.label} | {binding.help} |" in text


def test_no_key_has_two_meanings_and_pyglet_knows_them_all():
    names = [key for group in BINDINGS.values() for binding in group for key in binding.actions]
    assert len(names) == len(set(names))
    import pyglet  # Its list of keys is read as text, since importing it would need a display.

    source = (Path(pyglet.__file__).parent / "window" / "key.py").read_text(encoding="utf-8")
    assert set(names) <= {line.partition("=")[0].strip() for line in source.splitlines()}


def test_every_action_is_carried_out(explore):
    of_the_window = {"screenshot", "fullscreen", "escape", "panel", "help", "status"}
    continuous = {"fast", *(action for pair in AXES.values() for action in pair)}
    assert set(ACTIONS.values()) == {*explore().actions, *of_the_window, *continuous}


def test_key_repeat_does_not_toggle_again():
    keyboard = Keyboard()
    assert [keyboard.press("R") for _ in range(3)] == ["renderer", None, None]
    keyboard.release("R")
    assert keyboard.press("R") == "renderer"


def test_a_tap_between_frames_counts_once():
    keyboard = Keyboard()
    keyboard.press("W")
    keyboard.release("W")
    assert (keyboard.intent(), keyboard.intent()) == (Intent(ahead=1), Intent())


def test_opposite_keys_cancel():
    keyboard = Keyboard()
    for key in ("A", "D", "Q", "RSHIFT"):
        keyboard.press(key)
    assert keyboard.intent() == Intent(up=-1, fast=True)


def test_a_key_that_shift_renames_does_not_stick():
    """On a German keyboard = is Shift+0, and its release may arrive as 0."""
    keyboard = Keyboard()
    for key in ("W", "LSHIFT", "EQUAL"):
        keyboard.press(key)
    assert keyboard.intent().sea == 1
    keyboard.release("LSHIFT")
    keyboard.release("_0")
    assert keyboard.intent() == Intent(ahead=1)


def test_the_escape_that_ends_typing_does_not_repeat_into_quitting():
    keyboard = Keyboard()
    keyboard.ignore("ESCAPE")
    assert keyboard.press("ESCAPE") is None
    keyboard.release("ESCAPE")
    assert keyboard.press("ESCAPE") == "escape"
