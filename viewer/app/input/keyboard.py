"""What the keys that are held down ask for."""

from typing import NamedTuple

AXES = {
    "ahead": ("back", "forward"),
    "right": ("left", "right"),
    "up": ("down", "up"),
    "turn": ("turn_left", "turn_right"),
    "tilt": ("look_down", "look_up"),
    "sea": ("sea_down", "sea_up"),
    "fog": ("fog_down", "fog_up"),
}
CONTINUOUS = {"fast", *(action for pair in AXES.values() for action in pair)}
_TAP_SECONDS = 0.3  # A press shorter than this is a tap.
_TAP_WORTH = 0.1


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
    """A key keeps the action that it went down with, even if the layout changes meanwhile."""

    def __init__(self) -> None:
        self._held: dict[str, str] = {}
        self._tapped: set[str] = set()

    def press(self, key: str, action: str) -> None:
        self._held[key] = action
        self._tapped.add(action)

    def release(self, key: str) -> None:
        self._held.pop(key, None)

    def release_all(self) -> None:
        """For when the keyboard goes elsewhere."""
        self._held.clear()
        self._tapped.clear()

    def intent(self) -> Intent:
        """Ask once a frame. A key that went down and up since the last frame counts for this one."""
        if not (self._held or self._tapped):
            return Intent()
        active = {*self._held.values(), *self._tapped}
        self._tapped.clear()
        axes = {axis: (more in active) - (less in active) for axis, (less, more) in AXES.items()}
        return Intent(**axes, fast="fast" in active)
