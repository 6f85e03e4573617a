"""What a map works out about its world: its slopes, its tints, its title and its gaps."""

import numpy as np

from viewer.caching import cached
from viewer.render.views.map.scripts import legible
from viewer.worlds.base import Floats, World

_SLOPE_SAMPLES = 96


def known_heights(world: World, xs: Floats, ys: Floats) -> Floats:
    """A small, even grid of heights, quickly. They are NaN where there is no data."""
    return world.survey(xs, ys) if world.levels and xs[1] - xs[0] > 1 else world.grid(xs, ys)


@cached(1)
def typical_slope(world: World) -> float:
    """The mean rise over run, cliffs apart. Taken in one place, it holds the contour interval still in a pan."""
    if world.stored:
        box = (0.0, 0.0, *world.stored.extent)
    elif world.bounds:
        box = world.bounds
    else:
        x, y, reach = world.home.x, world.home.y, world.map_span / 2
        box = (x - reach, y - reach, x + reach, y + reach)
    xs, ys = (np.linspace(box[axis], box[axis + 2], _SLOPE_SAMPLES, endpoint=False) for axis in (0, 1))
    slopes = np.hypot(*np.gradient(known_heights(world, xs, ys), ys[1] - ys[0], xs[1] - xs[0]))
    slopes = slopes[slopes > 1e-6 * world.relief / world.map_span]
    return float(np.minimum(slopes, np.quantile(slopes, 0.95)).mean()) if len(slopes) else world.relief / world.map_span


def tint_range(world: World) -> tuple[float, float]:
    """The heights of the first and last layer tints."""
    low, high = max(world.sea_level, world.height_range[0]), world.height_range[1]
    if world.stored is None:
        high = min(1.15 * world.climate.snow_line - 0.15 * low, high)
    return low, high if high > low else low + world.relief


def title(world: World) -> str:
    if world.stored is None:
        return world.title.partition(":")[0]
    return legible(world.stored.name) or "Height map"


def height_unit(world: World) -> str:
    """A file may not say how its heights compare with its distances."""
    return "units" if world.stored and not world.stored.has_scale else world.unit


def has_gaps(world: World) -> bool:
    return world.bounds is not None or (world.stored is not None and world.stored.has_missing)


def sample_spacing(world: World) -> float:
    """The distance between a file's samples, or 0 for a world that has a height everywhere."""
    return max(world.stored.spacing) if world.stored else 0.0
