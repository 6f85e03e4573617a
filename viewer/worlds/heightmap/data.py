"""A grid of heights as a file held them, and what the file said of its scale."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.worlds.base import Floats

VOID = -32768
"""SRTM's mark for a missing height, which other files inherit without declaring it."""

_ABSURD = 1e30  # GIS programs fill gaps with the largest float, and often do not say so.
_STRIP_SAMPLES = 1 << 20


class Setting(NamedTuple):
    """What an export remembers of the world that it came from."""

    metre: float
    sea_level: float
    sand_line: float
    rock_line: float
    snow_line: float
    cliff_slope: float


class Summary(NamedTuple):
    lowest: float
    highest: float
    missing: int


@dataclass(frozen=True, eq=False)
class Elevation:
    """Samples keep the file's type, so that a large map stays small. A height is `stored * scale + offset`."""

    stored: NDArray[Any]
    """[row, column], with row 0 at the north edge."""
    kind: str
    """The format, in words."""
    scale: float = 1.0
    offset: float = 0.0
    nodata: tuple[float, ...] = ()
    """Stored values that mean a missing height."""
    hidden: NDArray[np.bool_] | None = None
    """Samples that a mask or transparency marks as missing."""
    spacing: tuple[float, float] | None = None
    """East and north, where known."""
    unit: str | None = None
    """That of the heights, where known."""
    setting: Setting | None = None
    notes: dict[str, str] = field(default_factory=dict)
    """Further facts for `info`."""

    @property
    def size(self) -> tuple[int, int]:
        """Columns and rows."""
        return self.stored.shape[1], self.stored.shape[0]

    def __getitem__(self, index: Any) -> Floats:
        """Heights at [row from the south, column], with NaN where they are missing."""
        stored = self.stored[::-1][index]
        with np.errstate(invalid="ignore", over="ignore"):
            heights = stored.astype(np.float64)
            missing = np.zeros(stored.shape, bool) if self.hidden is None else self.hidden[::-1][index].copy()
            if stored.dtype.kind == "f":
                missing |= ~(np.abs(heights) < _ABSURD)
            for value in self.nodata:
                missing |= stored == value  # A float32 array rounds a Python float as the file's writer did.
        heights[missing] = np.nan
        if (self.scale, self.offset) != (1, 0):
            heights *= self.scale
            heights += self.offset
        return heights

    def strips(self) -> Iterator[slice]:
        """Runs of rows that are small enough to hold as float64."""
        width, height = self.size
        rows = max(_STRIP_SAMPLES // width, 1)
        return (slice(start, start + rows) for start in range(0, height, rows))

    @cached_property
    def summary(self) -> Summary:
        lowest, highest, missing = math.inf, -math.inf, 0
        for rows in self.strips():
            heights = self[rows]
            lowest, highest = (
                np.fmin.reduce(heights, None, initial=lowest),
                np.fmax.reduce(heights, None, initial=highest),
            )
            missing += int(np.isnan(heights).sum())
        return Summary(float(lowest), float(highest), missing)

    @property
    def seems_measured(self) -> bool:
        """Unsigned numbers, and fractions of 1, tend to be stretched over their range. Others tend to be metres."""
        return self.stored.dtype.kind != "u" and self.summary.highest - self.summary.lowest > 2

    def interpolate(self, column: Floats, row: Floats, wrap: bool) -> Floats:
        """Bilinear among the samples that exist, and NaN where the nearest does not. Twin of worldHeightRemainder."""
        total, weights, nearest = 0.0, 0.0, False
        for j, along, nearest_row in _neighbours(row, self.size[1], wrap):
            for i, across, nearest_column in _neighbours(column, self.size[0], wrap):
                heights = self[j, i]
                present = ~np.isnan(heights)
                weight = along * across * present
                total, weights = total + weight * np.where(present, heights, 0), weights + weight
                nearest = nearest | (present & nearest_row & nearest_column)
        return np.where(nearest, total / np.maximum(weights, 0.125), np.nan)


def _neighbours(position: Floats, count: int, wrap: bool) -> Iterator[tuple[Any, Any, Any]]:
    """The samples before and after along one axis: the index, its weight, and whether it is the nearer."""
    # A multiple of the spacing must give that sample exactly, however the division rounded.
    position = np.where(np.abs(position - np.rint(position)) < 1e-7, np.rint(position), position)
    first = np.floor(position)
    share = position - first
    for index, weight, nearer in ((first, 1 - share, share < 0.5), (first + 1, share, share >= 0.5)):
        inside = wrap | ((index >= 0) & (index < count))
        if weight.any():
            yield (index % count).astype(np.int64), weight * inside, nearer & inside
