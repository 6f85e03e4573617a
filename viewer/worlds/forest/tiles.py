"""Square tiles of the plane, and a bounded memory of what was found in them."""

from collections import OrderedDict
from itertools import product
from typing import Generic, TypeVar

from viewer.worlds.base import Ints
from viewer.worlds.capabilities import Box

Key = tuple[int, int]
Value = TypeVar("Value")

REPEAT = 65536
"""Rules that multiply x by y see them modulo this, so that the product always fits a float64 exactly."""


def wrapped(coordinate: Ints) -> Ints:
    """Unchanged within 32 km of the origin."""
    return (coordinate + REPEAT // 2) % REPEAT - REPEAT // 2


def grown(box: Box, margin: int) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def tiles_over(box: Box, size: int) -> list[Key]:
    west, south, east, north = map(int, box)
    return list(product(range(west // size, -(-east // size)), range(south // size, -(-north // size))))


def tile_box(key: Key, size: int) -> Box:
    return key[0] * size, key[1] * size, (key[0] + 1) * size, (key[1] + 1) * size


class TileCache(Generic[Value]):
    """Keeps the tiles most recently used."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self._tiles: OrderedDict[Key, Value] = OrderedDict()

    def __len__(self) -> int:
        return len(self._tiles)

    def get(self, key: Key) -> Value | None:
        value = self._tiles.pop(key, None)
        return None if value is None else self.put(key, value)

    def put(self, key: Key, value: Value) -> Value:
        self._tiles[key] = value
        if len(self._tiles) > self.limit:
            self._tiles.popitem(last=False)
        return value
