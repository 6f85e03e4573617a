"""Where a map lies, on Earth or on another body."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

EARTH = "Earth"


class Transform(NamedTuple):
    """x = a column + b row + c, and y = d column + e row + f. Cell (0, 0) reaches from (0, 0) to (1, 1)."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float

    def at(self, column: float, row: float) -> tuple[float, float]:
        return self.a * column + self.b * row + self.c, self.d * column + self.e * row + self.f

    def cell_at(self, x: float, y: float) -> tuple[float, float]:
        x, y, area = x - self.c, y - self.f, self.a * self.e - self.b * self.d
        return (self.e * x - self.b * y) / area, (self.a * y - self.d * x) / area

    def window(self, column: float, row: float, width: float = 1.0, height: float = 1.0) -> "Transform":
        """That of a grid which begins at this column and row, and whose cells are so many of these wide and high."""
        x, y = self.at(column, row)
        return Transform(self.a * width, self.b * height, x, self.d * width, self.e * height, y)

    def transposed(self) -> "Transform":
        return Transform(self.b, self.a, self.c, self.e, self.d, self.f)


Locator = Callable[[float, float], tuple[float, float] | None]
"""The longitude and latitude of a coordinate system's x and y, where it has them."""


@dataclass(frozen=True)
class Place:
    transform: Transform
    """From the map's columns and its rows from the north, to the file's coordinates."""
    crs: str = ""
    """The system of those, as WKT or an EPSG code, if the file states one."""
    name: str = ""
    body: str = EARTH
    locate: Locator | None = None

    def degrees_text(self, column: float, row: float) -> str | None:
        """Such as "46.95356 N, 15.00000 E", which is true to a metre on Earth."""
        found = self.locate and self.locate(*self.transform.at(column, row))
        if not found or not abs(found[1]) <= 90:
            return None
        east, north = round((found[0] + 180) % 360 - 180, 5), round(found[1], 5)
        return f"{abs(north):.5f} {'S' if north < 0 else 'N'}, {abs(east):.5f} {'W' if east < 0 else 'E'}"
