"""The places where plants may stand, in metres. Twin of render/plants/place.frag.

Every 4 m cell has one place. A cell of 8 m takes one of its four places by a hash, a cell of 16 m one of those, and so
on. A place's rank is the level of the largest cell that takes it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.worlds.hashing import Words, hash_node, mix, words

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

LEVEL, HIGHEST_RANK = 2, 7
CELL = 1 << LEVEL
LONGEST_REPEAT = 65536
"""Like The Forest's features, the places repeat after so many metres, or sooner if the ground does."""

_CHOICE_KEY, _PLACE_KEY = 0x51, 0xA7


class Places(NamedTuple):
    x: Floats
    y: Floats
    rank: Ints
    dice: Floats
    """Three rows of random shares, for choosing the plant."""
    looks: Floats
    """Four more, for its size, turn and colour."""

    def where(self, chosen: NDArray[np.bool_]) -> "Places":
        return Places(self.x[chosen], self.y[chosen], self.rank[chosen], self.dice[:, chosen], self.looks[:, chosen])


def _cell_hash(i: Ints, j: Ints, level: int, key: int, repeat: int) -> Words:
    mask = (repeat - 1) >> level
    return hash_node(words(i & mask), words(j & mask), key + level)


def places_in(columns: range, rows: range, repeat: int) -> Places:
    """Those of some cells, row by row."""
    i, j = (axis.ravel() for axis in np.meshgrid(*(np.arange(r.start, r.stop) for r in (columns, rows))))
    rank = np.full(len(i), LEVEL)
    for level in range(LEVEL + 1, HIGHEST_RANK + 1):
        shift = level - LEVEL
        choice = _cell_hash(i >> shift, j >> shift, level, _CHOICE_KEY, repeat)
        rank += (rank == level - 1) & (choice >> 31 == i >> shift - 1 & 1) & (choice >> 30 & 1 == j >> shift - 1 & 1)
    bits = _cell_hash(i, j, LEVEL, _PLACE_KEY, repeat)
    x, y = (CELL * n + (2 * (bits >> shift & 15) + 5) * 64 * CELL // 40 / 64 for n, shift in ((i, 28), (j, 24)))
    dice = np.array([mix(bits) >> shift & 255 for shift in (24, 16, 8)]) / 256
    return Places(x, y, rank, dice, np.outer((1, 17, 83, 251), bits >> 8 & 0xFFFF) / 65536 % 1)
