"""Judges from a map's heights what its file does not say: its sea, its climate, its steepness and where to stand."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera, axes
from viewer.worlds.base import Floats
from viewer.worlds.ground import Climate, Colour
from viewer.worlds.heightmap.data import Elevation
from viewer.worlds.place import EARTH

_OVERVIEW_SIDE = 384
_ROCK_LINE, _SNOW_LINE = 1600.0, 2300.0  # Metres, for middle latitudes.
_MOUNTAINS = 1000.0  # Metres of relief. Less is hills, however high they stand.
_SOILS: dict[str, Colour] = {"Mars": (164, 112, 78), "Venus": (140, 112, 76)}
_REGOLITH = (128, 126, 122)
_MARGIN = 0.94  # The share of the picture that the map may fill.


class Sea(NamedTuple):
    level: float
    ripple: float = 0.0
    """Above 0 if the file has the water's surface and not its bed. Heights this near the level are that surface."""

    def is_surface(self, heights: NDArray[np.floating]) -> NDArray[np.bool_]:
        return np.abs(heights - self.level) < self.ripple


class Overview:
    """A few hundred samples each way, which is enough to judge by."""

    def __init__(self, data: Elevation, spacing: tuple[float, float]) -> None:
        self._data = data
        self.lowest, self.highest, _ = data.summary
        self.span = self.highest - self.lowest
        across, along = (-(-side // _OVERVIEW_SIDE) for side in data.size)
        self._heights = np.stack([data[row, ::across] for row in range(0, data.size[1], along)])
        if np.isnan(self._heights).all():
            self._heights[:] = self.lowest
        self._steps = (across * spacing[0], along * spacing[1])
        self.extent = max(side * step for side, step in zip(data.size, spacing, strict=True))
        self._present = ~np.isnan(self._heights)
        self._values = self._heights[self._present]
        self._in_metres = data.unit == "metres" or (data.unit is None and data.seems_measured)
        body = data.place.body if data.place else EARTH
        self.soil = None if body == EARTH else _SOILS.get(body, _REGOLITH)
        """The colour of another planet, where there is no sea and nothing grows."""

    @cached_property
    def slope(self) -> float:
        """The rise over run that a tenth of the sloping ground exceeds."""
        slopes = np.concatenate([np.abs(np.diff(self._heights, axis=1 - n)).ravel() / self._steps[n] for n in (0, 1)])
        slopes = slopes[slopes > 0]
        return 1.4 * float(np.quantile(slopes, 0.9)) if slopes.size else 0.0

    def exaggeration(self) -> float:
        """For a map without a scale: 1 if its slopes are believable as they are, or else what makes them so."""
        if not (self.span and self.slope):
            return 1.0
        ideal = min(0.17 * self.extent / self.span, 1.5 / self.slope)
        return 1.0 if 0.6 <= ideal <= 4 else float(f"{min(max(ideal, 1e-9), 1e6):.1e}")

    def sea(self) -> Sea | None:
        if self._data.setting:
            return Sea(self._data.setting.sea_level) if self._data.setting.sea_level > self.lowest else None
        if self.soil or not self.span:
            return None
        values, counts = np.unique(self._values, return_counts=True)
        commonest, share = float(values[counts.argmax()]), counts.max() / counts.sum()
        at_zero = abs(commonest) < 1 and (self._values < commonest).mean() < 0.05 and commonest < self.highest
        if share > 0.04 and counts.max() >= 16 and (at_zero if self._in_metres else commonest == self.lowest):
            return Sea(commonest, ripple=1e-6 * max(self.span, abs(commonest)))
        if self._data.unit != "metres" or self.highest <= 0:
            return None
        shore = self._heights[1:][self._present[1:] & ~self._present[:-1]]
        is_island = self._present.mean() < 0.9 and shore.size and np.abs(np.median(shore)) < 0.02 * self.span
        return Sea(0.0) if is_island or (self._values < 0).mean() > 0.04 else None

    def climate(self, sea: Sea | None) -> Climate:
        if soil := self.soil:
            room, stone = self.span + self.extent, (round(0.8 * soil[0]), round(0.8 * soil[1]), round(0.8 * soil[2]))
            lines = (self.lowest - 2 * room, self.lowest - room, self.highest + room)  # All of it is rock.
            return Climate(*lines, 1.1, woods=0.0, grass=soil, dry_grass=soil, wood=soil, rock=stone, sand=soil)
        if setting := self._data.setting:
            return Climate(setting.sand_line, setting.rock_line, setting.snow_line, setting.cliff_slope)
        base = sea.level if sea else self.lowest
        rise = max(self.highest - base, 0) or self.extent / 16
        sand = base + min(0.01 * rise, 2.0 if self._in_metres else math.inf) if sea else base - rise
        if not self._in_metres:
            rock, snow = base + 0.55 * rise, base + 0.8 * rise
        elif rise < _MOUNTAINS:
            rock, snow = base + 1.35 * rise, base + 2 * rise
        else:
            rock = max(_ROCK_LINE, base + 0.35 * rise)
            snow = rock + max(0.15 * rise, _SNOW_LINE - _ROCK_LINE)
        return Climate(sand, rock, snow, cliff_slope=1.1, woods=0.42)

    def land(self, sea_level: float) -> Floats:
        """Rows of (x, y, height) that the opening view must show."""
        dry = self._heights > sea_level + 1e-6 * self.span
        row, column = np.nonzero(dry if dry.mean() > 0.02 else self._present)
        heights = np.maximum(self._heights[row, column], sea_level)
        return np.column_stack([column * self._steps[0], row * self._steps[1], heights])

    def usual_range(self, sea_level: float) -> tuple[float, float]:
        """The heights between which nearly all the land lies."""
        dry = self._values[self._values > sea_level]
        low, high = np.quantile(dry if dry.size else self._values, (0.005, 0.995)).tolist()
        return low, max(high, low + 1e-6 * abs(low) + 1e-9)


def frame_points(points: Floats, least_size: float, pitch: float, aspect: float) -> Camera:
    """The nearest camera that shows all the points from the south."""
    camera = Camera(pitch=pitch)
    basis = np.array(axes(camera))
    right, up, ahead = basis @ points.T
    tan_up = math.tan(math.radians(camera.fov) / 2) * _MARGIN
    middles, depths = [], []
    for offsets, tangent in ((right, tan_up * aspect), (up, tan_up)):
        # The two planes of the view, each pushed in until it touches a point, meet where the camera may stand.
        most, least = (offsets - tangent * ahead).max(), (offsets + tangent * ahead).min()
        middles.append((most + least) / 2)
        depths.append((least - most) / (2 * tangent))
    x, y, z = np.array([*middles, min(*depths, ahead.min() - least_size)]) @ basis
    return Camera(x, y, min(max(z, -1e9), 1e9), pitch=camera.pitch)
