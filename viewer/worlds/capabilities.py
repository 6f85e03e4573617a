"""What a world may have besides ground: features, streams, buildings and mines. All are functions of position."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera

Box = tuple[int, int, int, int]
"""West, south, east and north. It holds its west and south edges, but not the other two."""

Steps = Iterator[None]
"""Work that pauses about once a millisecond, so that it can be spread over frames."""


class Feature(IntEnum):
    """In lower case, these are the names that `export --layer features` writes. X is a man-made object."""

    MINE = 0
    BOULDER = 1
    POND = 2
    KNOLL = 3
    ROOT = 4
    X = 5
    CONE = 6


class Features(NamedTuple):
    """In order of y, then of x."""

    x: NDArray[np.int64]
    y: NDArray[np.int64]
    kind: NDArray[np.uint8]


class Mines(Protocol):
    """A maze of square cells below the ground. Cell (i, j) is centred on (i, j) * cell_size."""

    cell_size: int

    def cells(self, box: Box) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """For a box of cell numbers, [j, i] from its south-west: which are open, and which lie under a shaft."""
        ...

    def descend(self, camera: Camera, sea_level: float) -> Camera | None:
        """The camera in the mine, if a walker at this place has stepped into a shaft."""
        ...

    def ascend(self, camera: Camera) -> Camera | None:
        """The camera back on the ground, clear of the shaft, if it stood in a cell that has one."""
        ...

    def walk(self, camera: Camera, east: float, north: float) -> Camera:
        """The camera after a step of any length, at eye height. It slides along rock and never enters it."""
        ...

    def settle(self, camera: Camera) -> Camera:
        """The camera at eye height above the mine's floor, which is at z = 0, and moved out of any rock."""
        ...


class Scenery(Protocol):
    mines: Mines
    plant_shader: str
    """The GLSL that says what grows where. worlds/plants.glsl lists what it must define."""

    def features(self, box: Box, sea_level: float) -> Features: ...

    def streams(self, box: Box, sea_level: float) -> list[NDArray[np.float64]]:
        """Every stream that touches the box, whole, wherever its pond is. Each is rows of (x, y, height)."""
        ...

    def buildings(self, box: Box, sea_level: float) -> NDArray[np.float64]:
        """Rows of (x, y, width, depth): the centre, and the extent along x and along y."""
        ...

    def prepare(self, box: Box) -> Steps:
        """Do the slow part of `features` and `streams` for a box ahead of time."""
        ...

    def pace(self, x: float, y: float) -> float:
        """A walker's speed here, as a share of that on open ground."""
        ...
