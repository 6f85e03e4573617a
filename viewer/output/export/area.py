"""The grid of points that an export samples, and the walk over it in strips."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from viewer.camera import COORDINATE_LIMIT
from viewer.errors import UserError
from viewer.worlds import World
from viewer.worlds.base import Floats

Pair = tuple[float, float]
Size = tuple[int, int]

_STRIP_SAMPLES = 1 << 19
_LEAST_ROWS = 32  # A fractal refines a margin round each strip, so thinner ones waste their time on that.


@dataclass(frozen=True)
class Area:
    origin: Pair
    """The south-west sample."""
    samples: Size
    spacing: Pair

    def __post_init__(self) -> None:
        if max(abs(start + reach) for start, reach in zip(self.origin, self.extent, strict=True)) > COORDINATE_LIMIT:
            raise UserError(f"the area reaches beyond {COORDINATE_LIMIT:g}. Give a nearer --origin or less --spacing.")

    @property
    def extent(self) -> Pair:
        """From the first sample to the last."""
        return (self.samples[0] - 1) * self.spacing[0], (self.samples[1] - 1) * self.spacing[1]

    @cached_property
    def xs(self) -> Floats:
        return _axis(self.origin[0], self.spacing[0], self.samples[0])

    @cached_property
    def ys(self) -> Floats:
        return _axis(self.origin[1], self.spacing[1], self.samples[1])

    def strips(self, from_north: bool = False) -> Iterator[slice]:
        """Runs of rows, counted from the south."""
        width, height = self.samples
        count = -(-height // max(_STRIP_SAMPLES // width, _LEAST_ROWS if width <= 65537 else 1))
        order = range(count)[:: -1 if from_north else 1]
        return (slice(n * height // count, (n + 1) * height // count) for n in order)


def _axis(start: float, step: float, count: int) -> Floats:
    """Summed in decimal, as the user would to place the next tile, so that both have the very same edge."""
    if start % 1 == step % 1 == 0:
        return start + step * np.arange(count, dtype=np.float64)
    first, stride = Decimal(repr(start)), Decimal(repr(step))
    return np.array([float(first + stride * index) for index in range(count)])


def area_round(x: float, y: float, samples: Size, spacing: Pair) -> Area:
    """Centred on a point, with its samples at multiples of the spacing."""
    west, south = (
        (round(middle / step) - count // 2) * step for middle, count, step in zip((x, y), samples, spacing, strict=True)
    )
    return Area((west, south), samples, spacing)


def choose_area(
    world: World, origin: Pair | None, samples: Size | None, spacing: Pair | None, usual_side: int, centre: Pair | None
) -> Area:
    """Fill in what was not asked for. A world that ends is exported whole, and any other from `centre` or (0, 0)."""
    if world.stored is None and world.bounds and not (origin or spacing):
        west, south, east, north = world.bounds
        samples = samples or (usual_side, usual_side)
        return Area((west, south), samples, ((east - west) / samples[0], (north - south) / samples[1]))
    if world.stored is None:
        samples, spacing = samples or (usual_side, usual_side), spacing or (1.0, 1.0)
        return (
            area_round(*centre, samples, spacing)
            if centre and not origin
            else Area(origin or (0.0, 0.0), samples, spacing)
        )
    (columns, rows), (dx, dy) = world.stored.size, world.stored.spacing
    east, north = (columns - 1) * dx, (rows - 1) * dy
    if samples and samples != (columns, rows) and not (origin or spacing):
        spacing = (east / max(samples[0] - 1, 1) or dx, north / max(samples[1] - 1, 1) or dy)
    (west, south), (dx, dy) = origin or (0.0, 0.0), spacing or (dx, dy)
    remaining = (max(math.floor((east - west) / dx + 1e-6), 0) + 1, max(math.floor((north - south) / dy + 1e-6), 0) + 1)
    return Area((west, south), samples or remaining, (dx, dy))
