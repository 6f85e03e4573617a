"""The colours of sun and sky through the day, in linear light. They were chosen by eye."""

from typing import NamedTuple

import numpy as np

from viewer.caching import cached

Rgb = tuple[float, float, float]


class Daylight(NamedTuple):
    sun: Rgb
    ambient: Rgb
    zenith: Rgb
    horizon: Rgb
    glow: Rgb
    """Added to the horizon's colour on the sun's side."""


_BY_ELEVATION = {
    -10: ((0, 0, 0), (0.035, 0.05, 0.10), (0.004, 0.008, 0.03), (0.02, 0.028, 0.06), (0.03, 0.015, 0.015)),
    -3: ((0, 0, 0), (0.15, 0.16, 0.27), (0.02, 0.04, 0.13), (0.15, 0.13, 0.21), (0.62, 0.19, 0.04)),
    1: ((2.3, 0.72, 0.2), (0.25, 0.25, 0.38), (0.025, 0.085, 0.22), (0.33, 0.27, 0.3), (1.25, 0.4, 0.0)),
    6: ((2.9, 1.5, 0.62), (0.27, 0.31, 0.45), (0.035, 0.135, 0.33), (0.45, 0.43, 0.43), (1.1, 0.5, 0.03)),
    14: ((2.5, 1.95, 1.35), (0.27, 0.36, 0.54), (0.05, 0.16, 0.46), (0.5, 0.6, 0.76), (0.6, 0.38, 0.12)),
    28: ((2.1, 1.88, 1.55), (0.27, 0.38, 0.58), (0.045, 0.17, 0.52), (0.48, 0.66, 0.92), (0.3, 0.22, 0.1)),
    90: ((1.45, 1.4, 1.3), (0.28, 0.39, 0.58), (0.055, 0.2, 0.6), (0.48, 0.68, 0.98), (0.15, 0.13, 0.1)),
}
_TABLE = np.array(list(_BY_ELEVATION.values())).reshape(len(_BY_ELEVATION), -1)


@cached(8)
def daylight(sun_elevation: float) -> Daylight:
    values = [float(np.interp(sun_elevation, list(_BY_ELEVATION), column)) for column in _TABLE.T]
    return Daylight(*zip(values[::3], values[1::3], values[2::3], strict=True))


def linear(colour: tuple[int, int, int]) -> Rgb:
    """An sRGB colour in linear light."""
    red, green, blue = (((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in colour)
    return red, green, blue
