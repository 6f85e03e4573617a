"""Every control, as one table. The keyboard, the help overlay and docs/controls.md all follow it."""

from collections.abc import Mapping
from typing import NamedTuple

from viewer.worlds import BUILT_IN

DIGITS = range(1, 10)


def world_keys() -> str:
    """The number keys that have a world, in words."""
    return f"1 to {min(len(BUILT_IN), DIGITS[-1])}"


class Binding(NamedTuple):
    keys: str
    help: str
    actions: Mapping[str, str] = {}
    """By pyglet's name for each key. The mouse's controls have none."""

    @property
    def label(self) -> str:
        return self.keys.format(digits=world_keys())


BINDINGS = {
    "Move": (
        Binding("W A S D", "Forward, left, back, right", {"W": "forward", "A": "left", "S": "back", "D": "right"}),
        Binding("Q E", "Down, up", {"Q": "down", "E": "up"}),
        Binding("Shift", "Faster", {"LSHIFT": "fast", "RSHIFT": "fast"}),
        Binding("Drag, arrows", "Look round",
                {"LEFT": "turn_left", "RIGHT": "turn_right", "UP": "look_up", "DOWN": "look_down"}),
        Binding("Wheel", "Speed"),
        Binding("F", "Fly or walk", {"F": "walk"}),
        Binding("T", "Tour", {"T": "tour"}),
        Binding("U", "Climb a mine's shaft", {"U": "climb"}),
        Binding("Home", "Back to the opening view", {"HOME": "home"}),
    ),
    "World": (
        Binding("{digits}", "Choose a world", {f"{kind}_{n}": f"world_{n}" for kind in ("", "NUM") for n in DIGITS}),
        Binding("G", "Next world", {"G": "next_world"}),
        Binding("N", "New seed", {"N": "new_seed"}),
        Binding("Minus, equals", "Lower, raise the sea", {
            "MINUS": "sea_down", "UNDERSCORE": "sea_down", "NUM_SUBTRACT": "sea_down",
            "EQUAL": "sea_up", "PLUS": "sea_up", "NUM_ADD": "sea_up",
        }),
        Binding("Comma, full stop", "Less, more fog",
                {"COMMA": "fog_down", "LESS": "fog_down", "PERIOD": "fog_up", "GREATER": "fog_up"}),
        Binding("J K L", "Rain, sun, drain", {"J": "rain", "K": "sun", "L": "drain"}),
        Binding("Drop a file", "Open a height map or a scene"),
    ),
    "Picture": (
        Binding("R", "Mesh or voxel", {"R": "renderer"}),
        Binding("C", "Natural or classic", {"C": "look"}),
        Binding("F12, P", "Screenshot", {"F12": "screenshot", "P": "screenshot"}),
    ),
    "Map": (
        Binding("M", "Open or close the map", {"M": "map"}),
        Binding("Drag", "Pan"),
        Binding("Wheel", "Zoom"),
        Binding("Click", "Go there"),
    ),
    "Window": (
        Binding("Tab", "Control panel", {"TAB": "panel"}),
        Binding("F1", "Help", {"F1": "help"}),
        Binding("H", "Hide or show status and hints", {"H": "status"}),
        Binding("F11", "Full screen", {"F11": "fullscreen"}),
        Binding("Esc", "Close what is open, else quit", {"ESCAPE": "escape"}),
    ),
}  # fmt: skip

ACTIONS = {key: action for group in BINDINGS.values() for binding in group for key, action in binding.actions.items()}

AXES = {
    "ahead": ("back", "forward"),
    "right": ("left", "right"),
    "up": ("down", "up"),
    "turn": ("turn_left", "turn_right"),
    "tilt": ("look_down", "look_up"),
    "sea": ("sea_down", "sea_up"),
    "fog": ("fog_down", "fog_up"),
}
_CONTINUOUS = {"fast", *(action for pair in AXES.values() for action in pair)}
_TAP_SECONDS = 0.3  # A press shorter than this is a tap.
_TAP_WORTH = 0.1
_SAME_WITH_SHIFT = {"LSHIFT", "RSHIFT", "LEFT", "RIGHT", "UP", "DOWN"}


class Intent(NamedTuple):
    """What the held keys ask for. Each axis is -1, 0 or 1."""

    ahead: int = 0
    right: int = 0
    up: int = 0
    turn: int = 0
    tilt: int = 0
    sea: int = 0
    fog: int = 0
    fast: bool = False

    @property
    def steers(self) -> bool:
        return any(self[:5])


class Stepper:
    """Makes every tap of a key worth the same, so that the opposite key undoes it. A held key then runs on."""

    def __init__(self) -> None:
        self._direction, self._held = 0, 0.0

    def advance(self, direction: int, seconds: float) -> float:
        """The signed seconds' worth of change for this frame."""
        if direction != self._direction:
            self._direction, self._held = direction, 0.0
            return direction * _TAP_WORTH
        self._held += seconds
        return direction * min(seconds, max(self._held - _TAP_SECONDS, 0))


class Keyboard:
    """Which keys are down. It ignores the system's key repeat, and no key stays down by mistake."""

    def __init__(self) -> None:
        self._held: set[str] = set()
        self._tapped: set[str] = set()
        self._ignored: set[str] = set()

    def press(self, key: str) -> str | None:
        """Returns the action, if the key has one that happens once."""
        if key in self._held or key in self._ignored or key not in ACTIONS:
            return None
        self._mind_shift(key)
        self._held.add(key)
        if ACTIONS[key] not in _CONTINUOUS:
            return ACTIONS[key]
        self._tapped.add(key)
        return None

    def ignore(self, key: str) -> None:
        """The key went down for something else, such as a text field. Its repeats will do nothing either."""
        self._ignored.add(key)

    def release(self, key: str) -> None:
        self._mind_shift(key)
        self._held.discard(key)
        self._ignored.discard(key)

    def release_all(self) -> None:
        """For when the keyboard goes elsewhere, and the releases with it."""
        self._held.clear()
        self._ignored.clear()
        self._tapped.clear()

    def intent(self) -> Intent:
        """Ask once a frame. A key that went down and up since the last frame counts for this one."""
        if not (self._held or self._tapped):
            return Intent()
        active = {ACTIONS[key] for key in self._held | self._tapped}
        self._tapped.clear()
        axes = {axis: (more in active) - (less in active) for axis, (less, more) in AXES.items()}
        return Intent(**axes, fast="fast" in active)

    def _mind_shift(self, key: str) -> None:
        """Shift renames digits and punctuation, so their releases would arrive under other names."""
        if key.endswith("SHIFT"):
            self._ignored.clear()
            self._held = {held for held in self._held if len(held) == 1 or held in _SAME_WITH_SHIFT}
