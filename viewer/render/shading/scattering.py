"""How the Earth's air scatters sunlight, in the three small tables of Hillaire (2020). Needs no GL.

"A Scalable and Production Ready Sky and Atmosphere Rendering Technique" gives the method and the figures for the air.
Lengths are in kilometres, and light is for a sun of irradiance 1. A `rise` is the sine of an elevation. Colours run
along the first axis.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from viewer.caching import cached

Floats = NDArray[np.float32]

EARTH_RADIUS, AIR_DEPTH = 6360.0, 80.0
RAYLEIGH, RAYLEIGH_HEIGHT = (5.802e-3, 13.558e-3, 33.1e-3), 8.0  # Scattering at sea level, and its scale height.
MIE, MIE_HEIGHT = (0.02, 0.025, 0.032), 2.0
"""An optical depth of 0.05, as in clean country air, by Angstrom's law. The paper's is a tenth of that."""
MIE_ALBEDO, MIE_ASYMMETRY = 0.9, 0.7
OZONE_HEIGHT, OZONE_HALF_DEPTH = 25.0, 15.0
OZONE = (1.7e-3, 1.881e-3, 0.085e-3)
"""Absorption. The paper's red is 0.65e-3, for 680 nm. A screen's red is nearer 630 nm, and this keeps dusk blue."""
GROUND_ALBEDO = 0.2

_TRANSMITTANCE_SHAPE, _MULTIPLE_SHAPE = (40, 56), (6, 25)
_SUN_RADIUS = 0.0047  # In radians.


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, np.float32)


def _steps(count: int) -> Floats:
    return np.linspace(0, 1, count, dtype=np.float32)


def _look_up(table: Floats, down: Floats, across: Floats) -> Floats:
    """Bilinear, in a table [colour, row, column] whose rows and columns each run from 0 to 1."""
    _, rows, columns = table.shape
    y, x = (np.clip(share, 0, 0.99999) * (count - 1) for share, count in ((down, rows), (across, columns)))
    row, column = np.floor(y), np.floor(x)
    first, flat = (row * columns + column).astype(np.intp), table.reshape(3, -1)
    a, b, c, d = (flat.take(first + offset, axis=1) for offset in (0, 1, columns, columns + 1))
    a += (b - a) * (x - column)
    c += (d - c) * (x - column)
    return a + (c - a) * (y - row)


def horizon_rise(height: Floats) -> Floats:
    return -np.sqrt(height * (2 * EARTH_RADIUS + height)) / (EARTH_RADIUS + height)


def _path(height: Floats, rise: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """Steps along rays to space or the ground, on a new last axis: how far along and how high each is, and its length.

    They are shortest at the start, where the air is usually densest.
    """
    height, rise = height[..., None], rise[..., None]
    outward = (EARTH_RADIUS + height) * rise
    to_space = np.sqrt(outward**2 + (AIR_DEPTH - height) * (2 * EARTH_RADIUS + AIR_DEPTH + height)) - outward
    to_ground = -np.sqrt(np.maximum(outward**2 - height * (2 * EARTH_RADIUS + height), 0)) - outward
    ends = np.where(rise < horizon_rise(height), to_ground, to_space) * _steps(count + 1) ** 2
    along = (ends[..., 1:] + ends[..., :-1]) / 2
    radius = np.sqrt((EARTH_RADIUS + height) ** 2 + along * (along + 2 * outward))
    return along, np.maximum(radius - EARTH_RADIUS, 0), np.diff(ends)


def _air(height: Floats) -> tuple[Floats, Floats, Floats]:
    """Rayleigh scattering, Mie scattering and all extinction, per kilometre."""
    rayleigh = np.multiply.outer(floats(RAYLEIGH), np.exp(-height / RAYLEIGH_HEIGHT))
    mie = np.multiply.outer(floats(MIE), np.exp(-height / MIE_HEIGHT))
    ozone = np.multiply.outer(floats(OZONE), np.maximum(1 - np.abs(height - OZONE_HEIGHT) / OZONE_HALF_DEPTH, 0))
    return rayleigh, mie, rayleigh + mie / MIE_ALBEDO + ozone


@cached(1)
def _transmittance_table() -> Floats:
    """Its logarithm, by the square roots of height and of rise above the horizon."""
    height = AIR_DEPTH * _steps(_TRANSMITTANCE_SHAPE[0])[:, None] ** 2
    horizon = horizon_rise(height)
    _, heights, lengths = _path(height, horizon + (1 - horizon) * _steps(_TRANSMITTANCE_SHAPE[1]) ** 2, 32)
    return -(_air(heights)[2] * lengths).sum(axis=-1)


def sunlight(height: ArrayLike, sun_rise: ArrayLike) -> Floats:
    """The share of the sun's light that reaches a height, through the air and past the Earth."""
    height = floats(height)
    horizon = horizon_rise(height)
    above = (floats(sun_rise) - horizon) / (1 - horizon)
    clear = np.exp(_look_up(_transmittance_table(), np.sqrt(height / AIR_DEPTH), np.sqrt(np.maximum(above, 0))))
    return clear * np.clip(0.5 + above / (2 * _SUN_RADIUS), 0, 1)


def _march(
    height: Floats, rise: Floats, sun_rise: Floats, sun_cosine: Floats, count: int
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """For each step of rays at an angle to the sun: its height and the sun's rise there, and the shares of the light
    there that Rayleigh and Mie scattering send back to the ray's start. Last, the whole ray's transmittance."""
    along, heights, lengths = _path(height, rise, count)
    rayleigh, mie, extinction = _air(heights)
    depths = extinction * lengths
    beyond = np.exp(-depths.cumsum(axis=-1))
    weights = -np.diff(beyond, prepend=np.float32(1)) / extinction
    sun_rises = ((EARTH_RADIUS + height) * sun_rise)[..., None] + along * sun_cosine[..., None]
    return heights, sun_rises / (EARTH_RADIUS + heights), rayleigh * weights, mie * weights, beyond[..., -1]


@cached(1)
def _multiple_table() -> Floats:
    """The logarithm of the light from every order of scattering after the first, by the roots of height and sun's rise.

    Such light is taken as the same from all sides, so each order is a fixed share of the last: a geometric series.
    """
    height = (0.01 + 0.99 * AIR_DEPTH * _steps(_MULTIPLE_SHAPE[0]) ** 2)[:, None, None, None]
    root = (2 * _steps(_MULTIPLE_SHAPE[1]) - 1)[:, None, None]
    sun_rise = root * np.abs(root)
    # Directions crowd round the level, whence comes most of the light at dusk.
    tilt = (2 * _steps(17)[1::2] - 1)[:, None]
    rise, share = tilt * np.abs(tilt), np.abs(tilt) / np.abs(tilt).sum() / 2
    sideways = np.sqrt((1 - rise**2) * (1 - sun_rise**2) / 2) * floats([-1, 1])
    heights, sun_rises, rayleigh, mie, clear = _march(height, rise, sun_rise, rise * sun_rise + sideways, 8)
    second = ((rayleigh + mie) * sunlight(heights, sun_rises)).sum(axis=-1) / (4 * np.pi)
    ground = GROUND_ALBEDO / np.pi * sunlight(0, sun_rises[..., -1]) * np.maximum(sun_rises[..., -1], 0)
    second += clear * ground * (rise < horizon_rise(height))
    again = 2 * ((rayleigh + mie).sum(axis=-1) * share).sum(axis=(-2, -1))
    return np.log((second * share).sum(axis=(-2, -1)) / (1 - again) + 1e-9)


def scattered_light(height: float, rise: ArrayLike, sun_rise: float, sun_cosine: ArrayLike) -> tuple[Floats, Floats]:
    """The sky's radiance along rays from a height: what was scattered once, and what was scattered more often."""
    cosine, g = floats(sun_cosine), MIE_ASYMMETRY
    heights, sun_rises, rayleigh, mie, _ = _march(floats(height), floats(rise), floats(sun_rise), cosine, 20)
    rayleigh_phase = 3 / (16 * np.pi) * (1 + cosine**2)
    mie_phase = rayleigh_phase * 2 * (1 - g**2) / ((2 + g**2) * (1 + g**2 - 2 * g * cosine) ** 1.5)  # Cornette-Shanks
    direct, root = sunlight(heights, sun_rises), np.copysign(np.sqrt(np.abs(sun_rises)), sun_rises)
    indirect = np.exp(_look_up(_multiple_table(), np.sqrt(heights / AIR_DEPTH), (root + 1) / 2))
    once = rayleigh_phase * (direct * rayleigh).sum(axis=-1) + mie_phase * (direct * mie).sum(axis=-1)
    return once, (indirect * (rayleigh + mie)).sum(axis=-1)
