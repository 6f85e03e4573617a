"""Turns a grid so that its rows run east and its first row is the northern one."""

import math
from typing import Any, NamedTuple

from numpy.typing import NDArray

from viewer.worlds.place import Transform


class Turn(NamedTuple):
    """Applied in this order."""

    transposes: bool = False
    flips_rows: bool = False
    flips_columns: bool = False

    def array(self, array: NDArray[Any]) -> NDArray[Any]:
        array = array.swapaxes(0, 1) if self.transposes else array
        return array[:: -1 if self.flips_rows else 1, :: -1 if self.flips_columns else 1]

    def size(self, size: tuple[int, int]) -> tuple[int, int]:
        return size[::-1] if self.transposes else size

    def transform(self, transform: Transform, size: tuple[int, int]) -> Transform:
        (width, height), transform = self.size(size), transform.transposed() if self.transposes else transform
        across, along = (-1 if flips else 1 for flips in (self.flips_columns, self.flips_rows))
        return transform.window(width * self.flips_columns, height * self.flips_rows, across, along)


BY_TAG = {
    2: Turn(False, False, True), 3: Turn(False, True, True), 4: Turn(False, True, False), 5: Turn(True, False, False),
    6: Turn(True, False, True), 7: Turn(True, True, True), 8: Turn(True, True, False),
}  # fmt: skip
"""For the Orientation tag of TIFF and Exif."""

Axes = tuple[int, int, int, int]


def _compass(transform: Transform, axes: Axes) -> tuple[complex, complex]:
    """The step to the next column and to the next row, with east as the real part and north as the imaginary."""
    x, y = complex(axes[0], axes[2]), complex(axes[1], axes[3])
    return transform.a * x + transform.d * y, transform.b * x + transform.e * y


def nearest_turn(transform: Transform, axes: Axes) -> Turn:
    across, along = _compass(transform, axes)
    transposes = abs(across.imag * along.real) > abs(across.real * along.imag) * (1 + 1e-9)
    across, along = (along, across) if transposes else (across, along)
    return Turn(transposes, along.imag > 0, across.real < 0)


def bearings(transform: Transform, axes: Axes) -> tuple[float, float]:
    """Those of the map's top and of its right side, in degrees clockwise from the grid's north."""
    across, along = _compass(transform, axes)
    return math.degrees(math.atan2(-along.real, -along.imag)), math.degrees(math.atan2(across.real, across.imag))
