"""The geometry of a map, in float64: where each place falls on the picture, and the round numbers that suit it."""

import math
from functools import cached_property

from viewer.render.frame import Tile
from viewer.render.views.map.subject import typical_slope
from viewer.scene import Scene, world_of

_CONTOUR_GAP = 5.5  # The least number of points between contours on a typical slope.


def round_below(value: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on, or of their tenths and hundredths, that is not above `value`."""
    exponent = math.floor(math.log10(value))
    candidates = (float(f"{digit}e{power}") for power in (exponent - 1, exponent) for digit in (1, 2, 5))
    return max(candidate for candidate in candidates if candidate <= value)


def round_above(value: float) -> float:
    """The smallest of the same numbers that is not below `value`."""
    below = round_below(value)
    return below if below == value else round_below(2.6 * below)


def figure(value: float, step: float) -> str:
    """A multiple of `step`, with as many decimals as that needs."""
    decimals = len(f"{step:.14f}".rstrip("0").partition(".")[2])
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


class Sheet:
    """A scene's map, of which `tile` is being drawn. Pixels count from the whole picture's bottom left corner."""

    def __init__(self, scene: Scene, tile: Tile | None = None) -> None:
        self.scene = scene
        self.world = world_of(scene)
        self.size = width, height = scene.width, scene.height
        self.tile = tile or (0, 0, width, height)
        self.centre = (scene.camera.x + scene.map_east, scene.camera.y + scene.map_north)
        self.pixel = scene.map_span / height
        """A pixel's side, in the world's units."""
        self.point = max(min(height / 720, width / 800), 0.6)
        """The unit of line widths and lettering, in pixels. It is 1 at 1280 x 720."""
        self.orienteering = self.world.map_style == "orienteering"

    def place(self, x: float, y: float) -> tuple[float, float]:
        """The pixel coordinates of a place in the world."""
        return self.place_along(0, x), self.place_along(1, y)

    def place_along(self, axis: int, coordinate: float) -> float:
        return (coordinate - self.centre[axis]) / self.pixel + self.size[axis] / 2

    def steps(self, axis: int, step: float, margin: float = 0.0) -> range:
        """Each n for which n * step to (n + 1) * step meets the whole picture, or a margin of so many units."""
        reach = self.size[axis] * self.pixel / 2 + margin
        return range(math.floor((self.centre[axis] - reach) / step), math.floor((self.centre[axis] + reach) / step) + 1)

    @cached_property
    def contour_interval(self) -> float:
        enlargement = self.world.map_span / (720 * self.point * self.pixel)
        gap = _CONTOUR_GAP * min(
            max(enlargement**0.25, 1), 3
        )  # From close by they run parallel, and fewer say as much.
        wanted = typical_slope(self.world) * self.pixel * self.point * gap
        finest = max(map(abs, self.world.height_range)) * 2.0**-19  # Float32 heights could place no finer ones.
        return round_above(max(min(wanted, self.world.relief / 6), finest))

    @cached_property
    def grid_step(self) -> float:
        """The distance between grid lines, or between the north lines of an orienteering map."""
        return round_above(130 * self.point * self.pixel)
