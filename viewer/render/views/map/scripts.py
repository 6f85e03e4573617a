"""Which font sets each part of a line, in whatever scripts it is written."""

import unicodedata
from pathlib import Path
from typing import NamedTuple

from PIL import features

from viewer.caching import cached
from viewer.fonts import font_for, has_letters

_RIGHT_TO_LEFT = ("R", "AL")
_SHAPED = (range(0x0900, 0x0E00), range(0x0F00, 0x10A0), range(0x1780, 0x18B0))  # Indic, Tibetan to Myanmar, Khmer.
_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"


class Run(NamedTuple):
    words: str
    font: Path | None
    """None is Pillow's built-in font, which has only ASCII."""


@cached(4)
def legible(name: str) -> str | None:
    """A name as it can be lettered here, or None if it cannot. Symbols that no font has are left out."""
    kept = ""
    for cluster in _clusters(unicodedata.normalize("NFC", name)):  # macOS may store an accent apart from its letter.
        kind = unicodedata.category(cluster[0])
        if kind[0] == "Z" or kind == "Cc":
            kept += " "
        elif cluster.isascii() or (kind[0] != "C" and font_for(cluster)):
            kept += cluster
        elif kind[0] in "LN" or kind == "Cs":
            return None
    if any(map(_needs_shaping, kept)) and not features.check("raqm"):
        return None
    return kept.strip() or None


@cached(256)
def runs(words: str) -> tuple[Run, ...]:
    """The parts of a legible line, from left to right. It is all in one font if one has all its letters."""
    if words.isascii():
        return (Run(words, None),)
    clusters = _clusters(words)
    for font in dict.fromkeys(map(font_for, clusters)):
        if font and has_letters(font, words):
            return (Run(words, font),)
    found: list[Run] = []
    for cluster in clusters:
        last = found[-1].font if found else None
        font = last if last and not cluster[0].isalpha() and has_letters(last, cluster) else font_for(cluster)
        found.append(Run(found.pop().words + cluster if found and font == last else cluster, font))
    first_letter = next(filter(str.isalpha, words), "a")
    return tuple(reversed(found) if unicodedata.bidirectional(first_letter) in _RIGHT_TO_LEFT else found)


def _clusters(words: str) -> list[str]:
    """Each letter with the marks that belong to it."""
    clusters: list[str] = []
    for letter in words:
        if "VARIATION SELECTOR" in unicodedata.name(letter, ""):
            continue
        is_attached = clusters and (unicodedata.category(letter)[0] == "M" or letter in _JOINERS)
        clusters.append(clusters.pop() + letter if is_attached else letter)
    return clusters


def _needs_shaping(letter: str) -> bool:
    """Without Raqm, Pillow would set such letters unjoined or in the wrong order."""
    return unicodedata.bidirectional(letter) in _RIGHT_TO_LEFT or any(ord(letter) in block for block in _SHAPED)
