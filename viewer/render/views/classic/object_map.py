"""Which object stands on each tile. As in Lander, the map is 256 tiles square and repeats. Needs no GL."""

import numpy as np
from numpy.typing import NDArray

from viewer.caching import cached
from viewer.render.views.classic.models import KINDS, standing_models
from viewer.worlds.base import Floats
from viewer.worlds.hashing import hash_node, make_key

SIDE = 256
EMPTY = -1

_OCCUPIED = 0.15  # The share of tiles that have an object, before the sea and the launchpad take theirs.
_LABEL = 1987


@cached(2)
def object_map(seed: int) -> list[list[int]]:
    """Indexed [x][y]: an index into `standing_models`, or EMPTY."""
    along = np.arange(SIDE, dtype=np.uint32)
    bits = hash_node(along[:, None], along, make_key(seed, _LABEL))
    shares = np.cumsum([share for _, share in KINDS])
    kinds = np.searchsorted(shares / shares[-1] * _OCCUPIED, bits / 2.0**32)
    entries: list[list[int]] = np.where(kinds < len(KINDS), 2 * kinds + (bits >> 12 & 1), EMPTY).tolist()
    return entries


def objects_on(seed: int, tiles: NDArray[np.int32]) -> list[tuple[int, int, int]]:
    """x, y and the map's entry for those of a patch's tiles that have an object, in an order that stays the same."""
    entries = object_map(seed)
    found = ((x, y, entries[x % SIDE][y % SIDE]) for x, y, _ in tiles.tolist())
    return sorted(each for each in found if each[2] != EMPTY)


def vertices_of(objects: list[tuple[int, int, int]]) -> Floats:
    """Their models, with the middle of its tile after each vertex."""
    models = [standing_models()[entry] for _, _, entry in objects]
    middles = np.array(objects).reshape(-1, 3)[:, :2] + 0.5
    return np.hstack([np.vstack([np.empty((0, 10)), *models]), middles.repeat([len(model) for model in models], 0)])
