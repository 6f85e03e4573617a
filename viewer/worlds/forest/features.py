"""Point features. Every whole metre is a candidate, and about one in 3,500 has one."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from viewer.caching import Cache
from viewer.worlds.base import Floats, Ints
from viewer.worlds.capabilities import Box, Feature, Features, Steps
from viewer.worlds.forest.buildings import find_buildings
from viewer.worlds.forest.chunks import Key, chunks_over, wrapped
from viewer.worlds.forest.patterns import FEATURE, LAKE_LEVEL, raise_peaks
from viewer.worlds.ground import Ground

if TYPE_CHECKING:
    from viewer.worlds.forest import Forest

CHUNK = 256
_BARREN = np.isin(np.arange(len(Ground)), (Ground.SNOW, Ground.TOWN, Ground.QUARRY))
_LARGEST_STEP = CHUNK * max(abs(a) + abs(b) for a, b in FEATURE)


def feature_kinds(f: Ints, q: Ints) -> Ints:
    """The Feature at candidates whose f is 4, 8 or 16, or -1. q is x times y."""

    def low_byte(factor: float) -> Ints:
        return np.floor(factor * q + 0.5).astype(np.int64) & 0xFF

    kinds = np.where(f == 4, np.searchsorted((32, 128, 160, 200), q & 0xFF, side="right"), -1)
    kinds[(f == 8) & (low_byte(math.pi * 1000) < 32)] = Feature.X
    kinds[(f == 16) & (low_byte(math.pi * 10000) < 8)] = Feature.CONE
    return kinds


class ForestProps:
    """The Props of The Forest. It keeps a bounded number of chunks, none of which depends on the lake level."""

    def __init__(self, forest: "Forest") -> None:
        self._forest = forest
        self.chunks: Cache[Floats] = Cache(4096)

    @cached_property
    def _table(self) -> NDArray[np.integer]:
        """The profile at every a x + b y, with room either side. A term of the pattern is then a strided view of it."""
        profile = self._forest.profile
        positions = np.arange(-_LARGEST_STEP, 128 * len(profile) + _LARGEST_STEP)
        return profile[(positions >> 7) % len(profile)].astype(
            np.int16 if 5 * np.abs(profile).max() < 2**15 else np.int32
        )

    def features(self, box: Box, sea_level: float) -> Features:
        rows = np.concatenate([np.empty((0, 4)), *map(self.chunk, chunks_over(box, CHUNK))])
        x, y, heights, _ = rows.T
        rows = rows[(x >= box[0]) & (y >= box[1]) & (x < box[2]) & (y < box[3]) & (heights >= sea_level)]
        x, y, _, kind = rows[np.lexsort((rows[:, 0], rows[:, 1]))].T
        return Features(x.astype(np.int64), y.astype(np.int64), kind.astype(np.uint8))

    def buildings(self, box: Box, sea_level: float) -> Floats:
        return find_buildings(self._forest, box, sea_level)

    def prepare(self, box: Box) -> Steps:
        for key in chunks_over(box, CHUNK):
            if key not in self.chunks:
                self.chunk(key)
                yield

    def chunk(self, key: Key) -> Floats:
        """Rows of (x, y, height, kind), with the lakes at their usual level."""
        return self.chunks.get(key, lambda: self._search(key[0] * CHUNK, key[1] * CHUNK))

    def _search(self, west: int, south: int) -> Floats:
        forest, table = self._forest, self._table
        pattern = np.zeros((CHUNK, CHUNK), table.dtype)
        for a, b in FEATURE:
            first = _LARGEST_STEP + (a * west + b * south) % (128 * len(forest.profile))
            pattern += as_strided(table[first:], pattern.shape, (b * table.itemsize, a * table.itemsize))

        # f = round(pattern * x * y / 128) & 0xfff needs only the product's low 19 bits, so 32-bit words may overflow.
        xs, ys = wrapped(west + np.arange(CHUNK)), wrapped(south + np.arange(CHUNK))
        product = pattern.astype(np.uint32)
        product *= xs.astype(np.uint32)
        product *= ys.astype(np.uint32)[:, None]
        product += 64
        product &= 0x7FFFF
        row, column = np.divmod(np.flatnonzero(product < 17 * 128), CHUNK)
        kinds = feature_kinds(product[row, column].astype(np.int64) >> 7, xs[column] * ys[row])

        chosen = kinds >= 0
        x, y = column[chosen] + float(west), row[chosen] + float(south)
        heights = raise_peaks(forest.profile_sum(x, y))
        dry = (heights >= LAKE_LEVEL) & ~_BARREN[forest.classify(x, y, heights)]
        return np.stack([x, y, heights, kinds[chosen]], axis=1)[dry]
