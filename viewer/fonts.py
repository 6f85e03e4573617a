"""Finds font files for letters beyond ASCII, among those of our dependencies and of the system."""

import os
import sys
import unicodedata
from functools import cache
from pathlib import Path

from PIL import ImageFont

from viewer.caching import cached
from viewer.packages import shipped

_ENDINGS = (".ttf", ".otf", ".ttc", ".otc")
_PLAIN_FACES = (
    # Linux
    "notosans-regular", "dejavusans", "notosanscjk-regular", "notosanscjk-vf", "droidsansfallbackfull", "wqy-microhei",
    # macOS
    "pingfang", "arial unicode", "hiragino sans gb", "applesdgothicneo",
    # Windows
    "segoeui", "yugothr", "msyh", "malgun", "nirmala", "leelawui", "ebrima",
)  # fmt: skip
_STAND_INS = ("lastresort", "adobeblank")  # These claim every letter, and draw none of them.
_STYLES = ("bold", "italic", "oblique", "light", "thin", "black", "condensed", "mono", "serif")
_NO_LETTER = "\U0010ffff"
_PROBE_SIZE = 24


def bundled_font() -> Path | None:
    """Roboto, which has Latin, Greek and Cyrillic."""
    return shipped("imgui_bundle", "assets/fonts/Roboto/Roboto-Regular.ttf")


def font_folders() -> list[str]:
    """Where this system keeps its fonts, and where its user may have added more."""
    if sys.platform == "win32":
        folders = ["${WINDIR}/Fonts", "${LOCALAPPDATA}/Microsoft/Windows/Fonts"]
    elif sys.platform == "darwin":
        folders = ["/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"]
    else:
        shared = (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share").split(":")
        own = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
        folders = [*(f"{folder}/fonts" for folder in ("/usr/share", *shared, own) if folder), "~/.fonts"]
    return [os.path.expanduser(os.path.expandvars(folder)) for folder in dict.fromkeys(folders)]


@cache
def system_fonts() -> tuple[Path, ...]:
    """Every font file, with the plain sans-serif faces that have many letters first."""

    def rank(path: Path) -> tuple[int, int, bool, str]:
        name = path.stem.lower()
        place = _PLAIN_FACES.index(name) if name in _PLAIN_FACES else len(_PLAIN_FACES)
        return place, sum(style in name for style in _STYLES), "regular" not in name, str(path)

    files = {Path(root, name) for folder in font_folders() for root, _, names in os.walk(folder) for name in names}
    fonts = (path for path in files if path.suffix.lower() in _ENDINGS and not path.stem.lower().startswith(_STAND_INS))
    return tuple(sorted(fonts, key=rank))


@cached(512)
def font_for(letters: str) -> Path | None:
    """The best font file that has all these letters, if any has. Of a collection, the first face is meant."""
    bundled = bundled_font()
    if bundled and has_letters(bundled, letters):
        return bundled
    return next((path for path in system_fonts() if has_letters(path, letters)), None)


def has_letters(path: Path, letters: str) -> bool:
    """A font draws one and the same shape, usually a box, for every letter that it lacks."""
    try:
        font = ImageFont.truetype(path, _PROBE_SIZE, layout_engine=ImageFont.Layout.BASIC)
        lacking = bytes(font.getmask(_NO_LETTER))
        inked = (letter for letter in letters if unicodedata.category(letter) not in ("Zs", "Cf"))
        shapes = (bytes(font.getmask(letter)) for letter in sorted(inked, reverse=True))  # The rarer ones first.
        return all(any(shape) and shape != lacking for shape in shapes)
    except (OSError, ValueError):  # A damaged font, or one of pictures in fixed sizes.
        return False
