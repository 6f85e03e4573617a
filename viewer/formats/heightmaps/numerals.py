"""The numbers of text grids, as programs print them."""

import re
from collections.abc import Generator, Iterator
from pathlib import Path

import numpy as np

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.limits import damaged
from viewer.text import number_of, read_lines
from viewer.worlds.base import Floats

Lines = Iterator[tuple[int, list[str]]]
"""The number and the words of each line that has any."""

# Windows printed NaN as 1.#QNAN, and a spreadsheet's #N/A is no comment either.
_COMMENT = re.compile(r"(?<![0-9][.,])#(?![A-Z]+/[A0]!?|[A-Z]+[!?]).*")
_NOT_A_NUMBER = re.compile(
    r"[+-]?(1[.,]#(qnan|snan|ind|inf|q|io|j)\w*([+-]\d+)?|[qs]?nan[qs]?(\(\w*\))?|inf(inity)?)|null|na|#?n/a|none|nodata|\*",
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


def worded_lines(path: Path) -> Generator[tuple[int, list[str]], None, None]:
    for row, line in enumerate(read_lines(path), 1):
        if words := (_COMMENT.sub("", line) if "#" in line else line).split():
            yield row, words


def grid_in(path: Path, lines: Lines, width: int, height: int) -> Floats:
    """However the rows are broken into lines."""
    stored, count = np.empty(width * height), 0
    for row, words in lines:
        values = numbers_in(path, row, words)
        if count + len(values) > len(stored):
            raise UserError(f"{path}, line {row}: there are more than {width}x{height} heights. Check its header.")
        stored[count : count + len(values)] = values
        count += len(values)
    if count < len(stored):
        raise damaged(path, f"it has {count} heights, and its header promises {width}x{height}")
    return stored.reshape(height, width)
