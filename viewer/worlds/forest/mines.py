"""The mines: one level of 16 m cells, each open or solid rock. Their floor is at z = 0."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from viewer.caching import cached
from viewer.camera import COORDINATE_LIMIT, Camera, direction
from viewer.worlds.capabilities import Box, Feature
from viewer.worlds.forest.chunks import REPEAT, wrapped
from viewer.worlds.forest.features import ForestProps
from viewer.worlds.forest.patterns import LAKE_LEVEL

if TYPE_CHECKING:
    from viewer.worlds.forest import Forest

CELL = 16
CLEARANCE = 1.0
"""How far a walker stays from the face of a solid cell."""
SHAFT_RADIUS = 1.5
"""A walker who comes this close to a shaft's centre goes down it."""

_STRIDE = 0.5  # Less than the clearance, so that no stride crosses a wall or a corner.
_LONGEST_STEP = 4096.0
_SEARCHES = (2, 8, 32)  # How many cells away to look for an open one.


def cell_of(coordinate: float) -> int:
    return math.floor(coordinate / CELL + 0.5)


class Maze:
    """The Mines of The Forest."""

    cell_size = CELL

    def __init__(self, forest: "Forest", features: ForestProps) -> None:
        self._forest, self._features = forest, features
        self._threshold = 1 - forest.values["openness"]
        self._is_open = cached(256)(lambda i, j: bool(self.cells((i, j, i + 1, j + 1))[0][0, 0]))

    def cells(self, box: Box) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        x, y = (wrapped(np.arange(low, high) * CELL) for low, high in (box[::2], box[1::2]))
        x[x == 0] = y[y == 0] = REPEAT // 2  # A zero would make its whole row solid.
        u = math.pi * 10000 * x[None, :] * y[:, None]
        shafts = np.zeros(u.shape, np.bool_)
        west, south, east, north = (edge * CELL - CELL // 2 for edge in box)
        for shaft_x, shaft_y in self._shafts((west, south, east, north), LAKE_LEVEL):
            shafts[cell_of(shaft_y) - box[1], cell_of(shaft_x) - box[0]] = True
        return shafts | (u - np.floor(u) > self._threshold) | (self._threshold == 0), shafts

    def descend(self, camera: Camera, sea_level: float) -> Camera | None:
        x, y = math.floor(camera.x), math.floor(camera.y)
        for shaft in self._shafts((x - 2, y - 2, x + 3, y + 3), sea_level):
            if math.dist(shaft, (camera.x, camera.y)) <= SHAFT_RADIUS:
                # Just short of the ladder, which stands in the middle of the cell, and facing it.
                east, north, _ = direction(camera.heading, 0)
                middle_x, middle_y = (CELL * cell_of(v) for v in shaft)
                return self.settle(replace(camera, x=middle_x - 5 * east, y=middle_y - 5 * north))
        return None

    def ascend(self, camera: Camera) -> Camera | None:
        west, south = (CELL * cell_of(v) - CELL // 2 for v in (camera.x, camera.y))
        shafts = self._shafts((west, south, west + CELL, south + CELL), LAKE_LEVEL)
        if not shafts:
            return None
        east, north, _ = direction(camera.heading, 0)
        x, y = shafts[0]
        while self.descend(camera := replace(camera, x=x, y=y), LAKE_LEVEL):
            x, y = x + 2 * SHAFT_RADIUS * east, y + 2 * SHAFT_RADIUS * north
        return replace(camera, z=self._forest.height_at(x, y) + self._forest.eye_height)

    def walk(self, camera: Camera, east: float, north: float) -> Camera:
        camera = self.settle(camera)
        x, y, length = camera.x, camera.y, math.hypot(east, north)
        strides = math.ceil(min(length, _LONGEST_STEP) / _STRIDE)
        share = min(length, _LONGEST_STEP) / length / strides if strides else 0.0
        for _ in range(strides):
            before = x, y
            x += east * share if self._fits(x + east * share, y) else 0
            y += north * share if self._fits(x, y + north * share) else 0
            if (x, y) == before:
                break
        return replace(camera, x=x, y=y)

    def settle(self, camera: Camera) -> Camera:
        x, y, z = camera.x, camera.y, self._forest.eye_height
        if self._fits(x, y):
            return camera if camera.z == z else replace(camera, z=z)
        i, j, room = cell_of(x), cell_of(y), CELL / 2 - 2 * CLEARANCE
        for far in _SEARCHES:
            row, column = np.nonzero(self.cells((i - far, j - far, i + far + 1, j + far + 1))[0])
            if len(row):
                middles = CELL * np.column_stack([column + i - far, row + j - far])
                places = np.clip((x, y), middles - room, middles + room).clip(-COORDINATE_LIMIT, COORDINATE_LIMIT)
                x, y = places[np.hypot(*(places - (x, y)).T).argmin()].tolist()
                break
        return replace(camera, x=x, y=y, z=z)

    def _fits(self, x: float, y: float) -> bool:
        """Whether a square walker here is wholly in open cells."""
        sides = (-CLEARANCE, CLEARANCE)
        inside = max(abs(x), abs(y)) <= COORDINATE_LIMIT
        return inside and all(self._is_open(cell_of(x + a), cell_of(y + b)) for a in sides for b in sides)

    def _shafts(self, box: Box, sea_level: float) -> list[tuple[float, float]]:
        found = self._features.features(box, sea_level)
        return [(float(x), float(y)) for x, y, kind in zip(*found, strict=True) if kind == Feature.MINE]
