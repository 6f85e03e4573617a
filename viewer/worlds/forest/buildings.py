"""Buildings: one on each plot of a square grid that lies in a town, off the paths and above the water."""

from typing import TYPE_CHECKING

import numpy as np

from viewer.worlds.base import Floats
from viewer.worlds.capabilities import Box
from viewer.worlds.forest.chunks import wrapped
from viewer.worlds.forest.patterns import TOWN
from viewer.worlds.ground import Ground
from viewer.worlds.hashing import hash_node, make_key, words

if TYPE_CHECKING:
    from viewer.worlds.forest import Forest

PLOT = 16
_OUTLINE = np.indices((3, 3)).reshape(2, -1) / 2 - 0.5


def find_buildings(forest: "Forest", box: Box, sea_level: float) -> Floats:
    """Rows of (x, y, width, depth), for the buildings whose centres are in the box."""
    xs, ys = (np.arange(-(-int(low) // PLOT), -(-int(high) // PLOT)) * PLOT for low, high in (box[::2], box[1::2]))
    row, column = np.nonzero(forest.pattern_sum(TOWN, xs[None, :], ys[:, None]) < 120)
    if not len(row):
        return np.empty((0, 4))
    x, y = xs[column], ys[row]
    bits = hash_node(words(wrapped(x)), words(wrapped(y)), make_key(16))
    length, breadth, along_x = 8.0 + (bits >> 24) % 5, 6.0 + (bits >> 16 & 0xFF) % 3 / 2, (bits >> 15 & 1) == 1
    width, depth = np.where(along_x, length, breadth), np.where(along_x, breadth, length)

    outline = x[:, None] + width[:, None] * _OUTLINE[0], y[:, None] + depth[:, None] * _OUTLINE[1]
    ground = forest.ground(*outline, forest.heights(*outline), sea_level)
    fits = (ground == Ground.TOWN).all(axis=1) & ~forest.paths(*outline).any(axis=1)
    return np.column_stack([x, y, width, depth])[fits]
