"""Chooses the grid cells whose plants may be in view. Needs no GL.

Cells are counted from the camera's own, so a choice holds until the camera turns.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.caching import cached
from viewer.render.frame import Frame

_TURN = math.radians(6)


class Ring(NamedTuple):
    """Plants of one level between two distances from the camera, none of which spreads further than `overhang`."""

    level: int
    inner: float
    outer: float
    overhang: float


Wedge = tuple[int, int]
"""A heading and half a span of bearings, in steps of _TURN."""

ALL_ROUND: Wedge = (0, 30)


def wedge_of(frame: Frame) -> Wedge:
    half_span = math.ceil(frame.half_span / _TURN + 0.5)
    return (round(math.radians(frame.camera.heading % 360) / _TURN), half_span) if half_span < 15 else ALL_ROUND


@cached(32)
def _all_round(rings: tuple[Ring, ...], side: int) -> NDArray[np.float64]:
    """Rows of (column, row, level, x, y, slack), nearest first."""
    found = []
    for level, inner, outer, overhang in rings:
        size = side * 2.0**level
        count = math.ceil(outer / size)
        column, row = np.indices((2 * count + 1,) * 2).reshape(2, -1) - count
        nearest = size * np.hypot(np.maximum(abs(column) - 1, 0), np.maximum(abs(row) - 1, 0))
        furthest = size * np.hypot(abs(column) + 1, abs(row) + 1)
        rows = np.broadcast_arrays(column, row, level, column * size, row * size, size * math.sqrt(2) + overhang)
        found.append(np.column_stack(rows)[(nearest < outer) & (furthest >= inner)])
    blocks = np.concatenate(found)
    return blocks[np.argsort(np.hypot(blocks[:, 3], blocks[:, 4]), kind="stable")]


@cached(192)
def select_blocks(rings: tuple[Ring, ...], side: int, wedge: Wedge) -> bytes:
    """int16 (column, row, level, 0) for square blocks of `side` cells, nearest first, to spare hidden pixels."""
    blocks = _all_round(rings, side)
    if wedge != ALL_ROUND:
        for edge in (-1, 1):
            inward = wedge[0] * _TURN + edge * (wedge[1] * _TURN - math.pi / 2)
            blocks = blocks[blocks[:, 3:] @ (math.sin(inward), math.cos(inward), 1) >= 0]
    return (blocks[:, :4] * (1, 1, 1, 0)).astype(np.int16).tobytes()
