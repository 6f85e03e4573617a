"""Gives every control a key on the user's keyboard, and finds the words for it.

Movement and digits go by position. Any other binding takes the keys that bear its characters if it can, or else those
in the places that they have on a US keyboard, or else spare ones, side by side if possible.
"""

from collections.abc import Mapping

from viewer.app.input.keys import BINDINGS, Binding, world_keys

_NAMES = {
    ";": "SEMICOLON", "'": "APOSTROPHE", ",": "COMMA", ".": "PERIOD", "/": "SLASH", "[": "LEFT_BRACKET",
    "]": "RIGHT_BRACKET", "-": "MINUS", "=": "EQUAL", "\\": "BACKSLASH",
}  # fmt: skip
_ROWS = ("asdfghjkl;'", "zxcvbnm,./", "qwertyuiop[]\\", "1234567890-=")

US = {_NAMES.get(character, character.upper()): character for character in "".join(_ROWS)}
"""What each key types there, by GLFW's name for its place."""

_US_PLACES = {character: key for key, character in US.items()}
_SAME_KEY = {"+": "="}  # Many layouts have + unshifted, where the US one has it over =.
_SPOKEN = {",": "Comma", ".": "Full stop", "-": "Minus", "=": "Equals", "+": "Plus", "'": "Apostrophe"}
_END_OF_CYRILLIC = "\u052f"  # The overlay's font stops there. Keyboards of other scripts bear the US letters too.


class Layout:
    def __init__(self, labels: Mapping[str, str] = US) -> None:
        """`labels` has what each key types, in lower case. It may leave out dead keys."""
        self.labels = dict(labels)
        bindings = [binding for group in BINDINGS.values() for binding in group]
        self.actions = {key: action for binding in bindings for key, action in binding.named.items()}
        """By key."""
        self._keys: dict[str, str] = {}  # By action, for those that are typed.
        bearing = {_SAME_KEY.get(label, label): key for key, label in reversed(self.labels.items()) if key in US}
        for binding in bindings:
            if binding.by_position:
                self._place(binding.typed, _US_PLACES)
        for places in (bearing, _US_PLACES):
            for binding in bindings:
                self._place(binding.typed, places)
        runs = [[_US_PLACES[character] for character in row[start:]] for row in _ROWS for start in range(len(row))]
        for binding in bindings:
            for keys in (*runs, [key for key in US if key not in self.actions]):
                self._place(binding.typed, dict(zip(binding.typed, keys, strict=False)))
        self.names = {action: self._name(key) for action, key in self._keys.items()}
        """What to call the key of each action that is typed."""

    def _place(self, typed: Mapping[str, str], places: Mapping[str, str]) -> None:
        """A binding's keys belong together, so it takes all of them or none."""
        keys = {action: places.get(character, "") for character, action in typed.items()}
        if all(key and key not in self.actions and action not in self._keys for action, key in keys.items()):
            self._keys |= keys
            self.actions |= {key: action for action, key in keys.items()}

    def _name(self, key: str) -> str:
        label = self.labels.get(key, "")
        if len(label) != 1 or not label.isprintable() or label > _END_OF_CYRILLIC or "\u0300" <= label < "\u0370":
            label = US[key]
        return _SPOKEN.get(label) or (label.upper() if len(label.upper()) == 1 else label)

    def label(self, binding: Binding, gap: str = " ") -> str:
        names = [self.names[action] for action in binding.typed.values()]
        typed = (gap if all(len(name) == 1 for name in names) else ", ").join(names)
        return ", ".join(filter(None, (typed, binding.words.format(digits=world_keys()))))

    def letter(self, key: str) -> str:
        """The key's part in a shortcut such as Ctrl+C: its own letter, or the US one on a layout of another script."""
        has_latin = "c" in self.labels.values()
        return (self.labels if has_latin else US).get(key, "")
