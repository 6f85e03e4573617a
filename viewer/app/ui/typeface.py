"""The overlay's font. It gains a system font whenever a user's text has letters that it lacks."""

from contextlib import suppress
from pathlib import Path

from imgui_bundle import imgui

from viewer.app.ui.theme import FONT_SIZE
from viewer.fonts import bundled_font, font_for

_wanted: set[str] = set()


def printable(text: str) -> str:
    """Every user's text passes here. A file's name may hold bytes that are not Unicode, which ImGui would refuse."""
    if text.isascii():
        return text
    text = text.encode(errors="replace").decode()
    _wanted.update(text)
    return text


class Typeface:
    def __init__(self) -> None:
        self._seen = {"\N{MIDDLE DOT}", "\N{DEGREE SIGN}", "\N{MULTIPLICATION SIGN}"}
        self._files: set[Path] = set()
        self._add(bundled_font())

    def extend(self) -> bool:
        """Call it between frames. Returns whether the last one lacked letters that the next will have."""
        letters, count = _wanted - self._seen, len(self._files)
        self._seen |= letters
        _wanted.clear()
        for letter in sorted(letters):
            if letter.isprintable() and not letter.isascii():
                self._add(font_for(letter))
        return len(self._files) > count

    def _add(self, file: Path | None) -> None:
        if file and file not in self._files:
            config = imgui.ImFontConfig()
            config.merge_mode = bool(self._files)
            self._files.add(file)
            # ImGui asserts on a font that only FreeType, which found it, can read.
            with suppress(RuntimeError):
                imgui.get_io().fonts.add_font_from_file_ttf(str(file), FONT_SIZE, config)
