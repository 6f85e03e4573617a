"""Every control, as one table. The keyboard, the help overlay and docs/controls.md all follow it."""

from collections.abc import Mapping
from typing import NamedTuple

from viewer.worlds import BUILT_IN

DIGITS = range(1, 10)


def world_keys() -> str:
    """The number keys that have a world, in words."""
    return f"1 to {min(len(BUILT_IN), DIGITS[-1])}"


class Binding(NamedTuple):
    help: str
    typed: Mapping[str, str] = {}
    """Actions by the character that their key types on a US keyboard. `Layout` finds them keys on any other."""
    words: str = ""
    """What the help calls its other keys, or the mouse's part."""
    named: Mapping[str, str] = {}
    """Those keys' actions, by GLFW's names."""
    by_position: bool = False
    """The hand's shape matters more than the letters."""


BINDINGS = {
    "Move": (
        Binding("Forward, left, back, right", {"w": "forward", "a": "left", "s": "back", "d": "right"},
                by_position=True),
        Binding("Down, up", {"q": "down", "e": "up"}, by_position=True),
        Binding("Faster", {}, "Shift", {"LEFT_SHIFT": "fast", "RIGHT_SHIFT": "fast"}),
        Binding("Look round", {}, "Drag, arrows",
                {"LEFT": "turn_left", "RIGHT": "turn_right", "UP": "look_up", "DOWN": "look_down"}),
        Binding("Speed", {}, "Wheel"),
        Binding("Fly or walk", {"f": "walk"}),
        Binding("Tour", {"t": "tour"}),
        Binding("Climb a mine's shaft", {"u": "climb"}),
    ),
    "Places": (
        Binding("The opening view", {}, "Home", {"HOME": "home"}),
        Binding("Go back, go forward", {"[": "go_back", "]": "go_forward"}, named={"BACKSPACE": "go_back"}),
        Binding("Save this place", {"b": "save_place"}),
    ),
    "Picture": (
        Binding("Mesh or voxel", {"r": "renderer"}),
        Binding("Natural or classic", {"c": "look"}),
        Binding("Screenshot", {"p": "screenshot"}, "F12", {"F12": "screenshot"}),
    ),
    "Map": (
        Binding("Open or close the map", {"m": "map"}),
        Binding("Pan, zoom", {}, "Drag, wheel"),
        Binding("Go there", {}, "Click"),
    ),
    "World": (
        Binding("Choose a world", {}, "{digits}", {f"{pad}{n}": f"world_{n}" for pad in ("", "KP_") for n in DIGITS}),
        Binding("Next world", {"g": "next_world"}),
        Binding("New seed", {"n": "new_seed"}),
        Binding("Lower, raise the sea", {"-": "sea_down", "=": "sea_up"},
                named={"KP_SUBTRACT": "sea_down", "KP_ADD": "sea_up"}),
        Binding("Less, more fog", {",": "fog_down", ".": "fog_up"}),
        Binding("Rain, sun, drain", {"j": "rain", "k": "sun", "l": "drain"}),
        Binding("Open a height map or a scene", {"o": "browse"}, "drop a file"),
    ),
    "Window": (
        Binding("Control panel", {}, "Tab", {"TAB": "panel"}),
        Binding("Help", {}, "F1", {"F1": "help"}),
        Binding("Hide or show status and hints", {"h": "status"}),
        Binding("Full screen", {}, "F11, Alt+Enter", {"F11": "fullscreen"}),
        Binding("Leave what is open, else quit", {}, "Esc", {"ESCAPE": "escape"}),
    ),
}  # fmt: skip

CHORDS: dict[tuple[str, ...], str] = {
    ("ALT", "ENTER"): "fullscreen",  # macOS keeps F11 for itself.
    ("ALT", "LEFT"): "go_back",
    ("ALT", "RIGHT"): "go_forward",
}
"""By modifier and key. With Ctrl, Alt or Cmd held, no other key does anything."""

BUTTONS = {"back": "go_back", "forward": "go_forward"}
"""The side buttons of a mouse."""
