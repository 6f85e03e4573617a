"""The periodic list of integers from which The Forest is summed: made from a seed, or read from a file."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from viewer.errors import UserError, shown
from viewer.text import read_text
from viewer.worlds.base import Floats, Ints
from viewer.worlds.hashing import make_key, uniform

MAX_LENGTH = 16384
MAX_VALUE = 10000
_LENGTH = 512


def seeded_profile(seed: int) -> Ints:
    """A profile with the statistics of Relf's: 0 to 188, mean 64, standard deviation 42, mean step 2.5."""
    size, phase = uniform(2 * 96, make_key(seed, 2)).reshape(2, -1)
    harmonic = np.arange(1, 97)
    waves = np.cos(2 * np.pi * (harmonic[:, None] * np.arange(_LENGTH) / _LENGTH + phase[:, None]))
    # These quantiles (Kumaraswamy's, with a = 1.2 and b = 2.5) fix the range, the mean and the deviation.
    values = 196 * (1 - (1 - np.linspace(0, 0.999, _LENGTH)) ** (1 / 2.5)) ** (1 / 1.2) - 1

    def candidate(knee: float) -> Floats:
        curve = ((0.5 + size) / (1 + (harmonic / knee) ** 2) / (1 + (harmonic / 48) ** 2)) @ waves
        ranked = values[np.argsort(np.argsort(np.round(curve, 9), kind="stable"))]
        return (np.roll(ranked, 1) + 2 * ranked + np.roll(ranked, -1)) / 4

    best = min(map(candidate, np.arange(2, 14, 0.5)), key=lambda p: abs(np.abs(np.diff(p)).mean() - 2.5))
    return np.clip(np.rint(best), 0, 188).astype(np.int64)


def load_profile(source: Any) -> tuple[int, ...]:
    """Check a profile given as a list, or as the name of a file of numbers separated by spaces, commas or lines."""
    where = "the profile"
    if isinstance(source, str):
        where = f"the profile {source}"
        source = _read_numbers(Path(source))
    if not isinstance(source, list | tuple) or not all(type(v) is int and abs(v) <= MAX_VALUE for v in source):
        raise UserError(f"{where} must be a list of whole numbers from -{MAX_VALUE} to {MAX_VALUE}.")
    count = len(source)
    if not 2 <= count <= MAX_LENGTH or count & (count - 1):
        raise UserError(f"{where} has {count} numbers. It needs a power of two from 2 to {MAX_LENGTH}, such as 512.")
    return tuple(source)


def _read_numbers(path: Path) -> list[int]:
    rows = []
    for row, line in enumerate(read_text(path, limit=1 << 20).splitlines(), 1):
        words = re.findall(r"[^\s,;\"\[\]]+", line.partition("#")[0].replace("\N{MINUS SIGN}", "-"))
        for word in words:
            if not re.fullmatch(r"[+-]?[0-9]{1,9}(\.0*)?", word):
                raise UserError(f"{path}, line {row}: {shown(word)} is not a whole number. A profile holds only those.")
        if words:
            rows.append([int(word.partition(".")[0]) for word in words])
    if len(rows) > 3 and all(len(numbers) == 2 for numbers in rows):
        first, second = np.transpose(rows)
        if (np.diff(first) == 1).all() or not second.any():
            raise UserError(f"{path} seems to have a column of row numbers, or decimal commas. Keep only the profile.")
    return [number for numbers in rows for number in numbers]
