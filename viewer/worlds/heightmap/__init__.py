"""A world read from a file. Sample (column, row from the south) lies at (column, row) times the spacing."""

import math
import warnings
from collections.abc import Hashable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera
from viewer.errors import Notice, UserError
from viewer.params import Param
from viewer.worlds.base import Floats, World
from viewer.worlds.capabilities import Bytes, StoredMap
from viewer.worlds.ground import Climate, Ground
from viewer.worlds.heightmap.data import Elevation
from viewer.worlds.heightmap.look import Overview, frame_points
from viewer.worlds.heightmap.surface import Surface, fitted_size
from viewer.worlds.place import EARTH
from viewer.worlds.plants.climate import CLIMATE_PLANTS
from viewer.worlds.viewpoint import find_viewpoint

_MAX_EXTENT = 1e8
_USUAL_TEXTURE_LIMIT = 16384
_GENTLE_SLOPE = 0.4


def _distance(wanted: float) -> float:
    """The nearest that a scene accepts."""
    return min(max(wanted, 0.01), _MAX_EXTENT)


class HeightMap(World):
    name = "heightmap"
    title = "A height map from a file"
    shader = "worlds/heightmap.glsl"
    params = (
        Param("file", "", "The height map, or a folder or zip of tiles.", is_path=True),
        Param("colour", "", "An image to drape over the map: by its coordinates, or else north up.", is_path=True),
        Param("wrap", False, "Repeat the map without end."),
        Param("spacing", 0.0, "The distance between samples. 0 takes it from the file, or else 1.", 0, 1e6),
        Param("spacing_y", 0.0, "The distance between rows, if it differs from spacing.", 0, 1e6),
        Param("range", "", "MIN,MAX: the heights of black and white or, for floats and signed numbers, "
              "of the lowest and highest sample."),
        Param("scale", 1.0, "Multiplies the heights.", -1e9, 1e9),
        Param("offset", 0.0, "Is then added to the heights.", -1e9, 1e9),
        Param("nodata", "", "Further stored values that mean a missing height, or none to have no others looked for."),
        Param("sea", True, "Add a sea where the heights suggest one."),
        Param("plants", 1.0, "The density of trees and stones, on a map in metres with no draped image.", 0, 1),
        Param("encoding", "auto", "How an image's colours hold heights.",
              choices=("auto", "grey", "terrain-rgb", "terrarium", "gsi")),
        Param("band", "", "The band, variable, channel or array that holds the heights."),
        Param("first_row", "auto", "The edge at which the file begins. Unity's begin in the south.",
              choices=("auto", "north", "south")),
        Param("size", "", "RAW: WIDTHxHEIGHT, where the map is not square."),
        Param("type", "auto", "RAW: the type of a sample.", choices=("auto", "uint8", "uint16", "int16", "float32")),
        Param("byte_order", "auto", "RAW: the order of a sample's bytes.", choices=("auto", "little", "big")),
        Param("legacy", False, "Read a picture or bare samples without the files beside them, as older scenes did."),
    )  # fmt: skip

    unit: str
    metre: float
    shape_level: int
    sea_level: float
    height_range: tuple[float, float]
    view_distance: float
    climate: Climate
    stored: StoredMap

    def __init__(self, values: Mapping[str, Any], data: Elevation, colours: Bytes | None, contents: Hashable) -> None:
        """`data` and `colours` are what the files held, and `contents` is a key for that."""
        super().__init__(0, values)
        self.key = (self.key, contents)
        self.path, self.wrap, self.data = Path(values["file"]), bool(values["wrap"]), data
        self.spacing = dx, dy = data.spacing or (1.0, 1.0)
        self.extent = width, height = data.size[0] * dx, data.size[1] * dy
        if not (dx >= 1e-4 and dy >= 1e-4 and width <= _MAX_EXTENT and height <= _MAX_EXTENT):
            raise UserError(
                f"{self.path} would have cells of {dx:g} x {dy:g}. They must be at least 0.0001, and the map at most "
                f"{_MAX_EXTENT:g} across. Add --set spacing=DISTANCE."
            )
        self.bounds = None if self.wrap else (-dx / 2, -dy / 2, width - dx / 2, height - dy / 2)
        has_scale = data.spacing is not None and data.unit is not None
        self.stored = StoredMap(
            self.path.stem, data.size, self.spacing, self.wrap, has_scale, data.summary.missing > 0, colours,
            data.place, data.is_unit_stated and data.unit == "metres",
        )  # fmt: skip
        self.unit = "cells" if data.spacing is None else data.unit or "units"
        self._overview = overview = Overview(data, self.spacing)
        self.exaggeration = 1.0 if has_scale else overview.exaggeration()
        self._is_gentle = overview.slope * self.exaggeration < _GENTLE_SLOPE

        size = overview.extent
        metre = 1.0 if has_scale and data.unit == "metres" else min(size / 8192, dx, dy)
        self.metre = data.setting.metre if data.setting else 2.0 ** round(math.log2(min(metre, size / 64)))
        self.shape_level = math.floor(math.log2(min(dx, dy))) - 2
        self.view_distance = _distance((3 if self.wrap else 6) * size)

        self._sea = sea = overview.sea() if values["sea"] else None
        self.climate = replace(overview.climate(sea), growth=values["plants"])
        is_to_scale = has_scale and (data.unit == "metres" or data.setting is not None)
        if is_to_scale and values["plants"] and colours is None and not overview.soil:
            self.plants = CLIMATE_PLANTS
        span = overview.span or size / 500
        # The floor lies clear of the ground, and a sea that is not wanted clear of the floor, even in float32.
        rounding = 2e-6 * max(abs(overview.lowest), abs(overview.highest))
        self._floor = min(overview.lowest - 0.03 * span, sea.level - 0.12 * span if sea else math.inf) - rounding
        self.sea_level = sea.level if sea else self._floor - max(0.05 * span, size * 2e-4 / self.exaggeration, rounding)
        self.height_range = (self._floor, overview.highest)
        self._relief = max(overview.highest - self.sea_level, 0.25 * span)
        self._drawn_size = fitted_size(data.size, _USUAL_TEXTURE_LIMIT)

    def heights(self, x: Floats, y: Floats) -> Floats:
        """NaN off the map, and wherever the nearest sample is missing."""
        return self.data.interpolate(x / self.spacing[0], y / self.spacing[1], self.wrap)

    def dry_ground(self, x: Floats, y: Floats, heights: Floats) -> NDArray[np.uint8]:
        return np.where(np.isnan(heights), np.uint8(Ground.MISSING), self.climate.ground(heights))

    def flood(self, dry: NDArray[np.uint8], heights: Floats, sea_level: float) -> NDArray[np.uint8]:
        ripple = self._sea.ripple if self._sea and self._sea.level == sea_level else 0.0
        return super().flood(dry, heights, sea_level + ripple)

    def survey(self, xs: Floats, ys: Floats) -> Floats:
        """The surface as drawn, which has no gaps."""
        return self._surface.at(xs[None, :] / self.spacing[0], ys[:, None] / self.spacing[1])

    def height_at(self, x: float, y: float) -> float:
        column, row = x / self.spacing[0], y / self.spacing[1]
        (width, height), (columns, rows) = self.data.size, self._drawn_size
        if not self.wrap and max(abs(column / width - 0.5) - 2 / columns, abs(row / height - 0.5) - 2 / rows) > 0.5:
            return self._floor
        return self._surface.at_point(column, row)

    @cached_property
    def _surface(self) -> Surface:
        return Surface(self.data, self._drawn_size, self._floor, self._sea, self.wrap)

    def shader_inputs(self, texture_limit: int) -> dict[str, Any]:
        """A map beyond the limit is drawn reduced. `heights` keeps every sample."""
        size = fitted_size(self.data.size, texture_limit)
        if size != self.data.size:
            sizes = "{}x{}, and is drawn reduced to {}x{}".format(*self.data.size, *size)
            warnings.warn(f"{self.path.name} is {sizes} to fit the graphics driver.", Notice, stacklevel=1)
        usual = size == self._drawn_size
        surface = self._surface if usual else Surface(self.data, size, self._floor, self._sea, self.wrap)
        colours = np.zeros((1, 1, 4), np.uint8) if self.stored.colours is None else self.stored.colours
        along, across = (-(-side // texture_limit) for side in colours.shape[:2])
        states = surface.states if surface.states.any() else surface.states[:1, :1]
        textures = {"mapHeights": surface.heights, "mapStates": states, "mapColours": colours[::along, ::across]}
        return textures | self._uniforms(size)

    def _uniforms(self, size: tuple[int, int]) -> dict[str, Any]:
        # In 64-bit fractions of the map: a unit's share of it, and the place of cell -2**31.
        shares = [1 / (Fraction(spacing) * count) for spacing, count in zip(self.spacing, self.data.size, strict=True)]
        starts = [Fraction(1, 2 * count) - share * 2**31 for share, count in zip(shares, self.data.size, strict=True)]
        steps = [round(share * 2**64) % 2**64 for share in shares]
        texel = max(extent / count for extent, count in zip(self.extent, size, strict=True))
        return {
            "mapStep": (steps[0] >> 32, steps[1] >> 32, steps[0] % 2**32, steps[1] % 2**32),
            "mapStart": tuple(round(start * 2**32) % 2**32 for start in starts),
            "mapShare": tuple(map(float, shares)), "mapSize": size, "mapLevel": math.log2(texel),
            "mapWraps": self.wrap, "mapFloor": self._floor, "mapFlatSea": self.sea_level,
            "mapSoil": tuple(part / 255 for part in self._overview.soil or (0, 0, 0)),
            "mapSlope": self._overview.slope or 1.0,
            "mapTintRange": self._overview.usual_range(self.sea_level),
            "mapTintLevel": 99 if self.data.setting and not self._overview.soil else math.log2(self._land_size / 1024),
            "mapShading": 0.4 * max(1 - self._overview.slope * self.exaggeration / _GENTLE_SLOPE, 0),
        }  # fmt: skip

    def facts(self) -> dict[str, str]:
        lowest, highest, missing = self.data.summary
        return {
            "file": str(self.path),
            "format": self.data.kind,
            "size": "{}x{}".format(*self.data.size),
            "range": f"{lowest:.7g} to {highest:.7g}",
            "spacing": "{:.12g} x {:.12g}".format(*self.spacing) + ("" if self.data.spacing else " (not in the file)"),
            "missing": str(missing),
            **self._place_facts(),
            **self.data.notes,
        }

    def _place_facts(self) -> dict[str, str]:
        place, (width, height) = self.data.place, self.data.size
        if place is None:
            return {}
        facts = {
            "coordinate system": " ".join(place.name.split()),
            "body": place.body if place.body != EARTH else "",
            "north-west corner": "{:.12g}, {:.12g}".format(*place.transform.at(0, 0)),
            "middle (latitude, longitude)": place.degrees_text(width / 2, height / 2),
            "origin (latitude, longitude)": self.position_text(0, 0),
        }
        return {name: text for name, text in facts.items() if text}

    @property
    def relief(self) -> float:
        return self._relief

    @property
    def map_span(self) -> float:
        return self._span_for(16 / 9)

    @property
    def _land_size(self) -> float:
        return max(np.ptp(self._overview.land(self.sea_level)[:, :2], axis=0).max(), self._overview.extent / 8)

    def _span_for(self, aspect: float) -> float:
        return _distance(1.1 * max(self.extent[1], self.extent[0] / aspect))

    @cached_property
    def home(self) -> Camera:
        camera = self.opening(self.exaggeration, 16 / 9)["camera"]
        return replace(camera, z=min(max(camera.z / self.exaggeration, -1e9), 1e9))

    def opening(self, exaggeration: float, aspect: float) -> dict[str, Any]:
        """The whole map at once."""
        weather = {"fog": 0.0, "clouds": 0.0} if self._overview.soil else {}
        if self.wrap:
            sea_level, relief = self.sea_level * exaggeration, self.relief * exaggeration
            camera = find_viewpoint(lambda *at: self.survey(*at) * exaggeration, sea_level, relief, self.view_distance)
            return {"camera": camera, **weather}
        land = self._overview.land(self.sea_level)
        foot = land * (1, 1, 0) + (0, -self.spacing[1], max(self._floor, self.sea_level))
        land = np.concatenate([land, foot]) * (1, 1, exaggeration)
        camera = frame_points(land, 2 * max(self.spacing), -48 if self._is_gentle else -40, aspect)
        east, north = ((extent - spacing) / 2 for extent, spacing in zip(self.extent, self.spacing, strict=True))
        steepness = self._overview.slope * exaggeration
        return {
            "camera": camera, "map_east": east - camera.x, "map_north": north - camera.y, "fog": 0.12, "clouds": 0.1,
            "map_span": self._span_for(aspect),
            "sun_elevation": round(min(18 + 30 * steepness, 28)),  # A low sun brings out gentle ground.
            **weather,
        }  # fmt: skip
