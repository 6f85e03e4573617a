"""The numbers of text grids, as programs print them."""

import re
from pathlib import Path

import numpy as np

from viewer.errors import UserError, shown
from viewer.text import number_of
from viewer.worlds.base import Floats

_NOT_A_NUMBER = re.compile(
    r"[+-]?(1[.,]#(qnan|snan|ind|inf|q|io|j)\w*([+-]\d+)?|[qs]?nan[qs]?(\(\w*\))?|inf(inity)?)|null|na|#?n/a|none|nodata",
    re.IGNORECASE,
)


def number_in(word: str) -> float | None:
    """Programs write these files without separators of thousands, so a comma is a decimal one. Fortran's E is a D."""
    value = number_of(word.replace(",", ".").replace("D", "E"))
    return np.nan if value is None and _NOT_A_NUMBER.fullmatch(word) else value


def numbers_in(path: Path, row: int, words: list[str]) -> Floats:
    try:
        return np.array(words, np.float64)
    except ValueError:
        values = [number_in(word) for word in words]
    if None in values:
        raise UserError(f"{path}, line {row}: {shown(words[values.index(None)])} is not a number. Correct it.")
    return np.array(values)
