"""The Forest (Graham Relf): five copies of one profile, summed at different angles. The unit is the metre."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera
from viewer.params import Param
from viewer.worlds.base import Floats, Ints, World
from viewer.worlds.capabilities import Plants
from viewer.worlds.forest.features import ForestProps
from viewer.worlds.forest.mines import Maze
from viewer.worlds.forest.patterns import (
    DENSITY,
    HEIGHT,
    LAKE_LEVEL,
    OPEN,
    PATH_OFFSET,
    PATH_TOLERANCE,
    PEAK_LEVEL,
    QUARRY_DEPTH,
    SNOW_LEVEL,
    TOWN,
    Pattern,
    raise_peaks,
)
from viewer.worlds.forest.plants import choose as choose_plants
from viewer.worlds.forest.profile import load_profile, seeded_profile
from viewer.worlds.forest.streams import StreamFinder
from viewer.worlds.ground import Climate, Ground
from viewer.worlds.viewpoint import find_viewpoint

_PACE = {Ground.WOOD: 0.9, Ground.MOOR: 0.65, Ground.MUD: 0.6, Ground.SNOW: 0.6, Ground.THICKET: 0.35}


class Forest(World):
    name = "forest"
    title = "The Forest: sums of one profile (Graham Relf)"
    shader = "worlds/forest.glsl"
    params = (
        Param("profile", (), "A file of whole numbers, a power of two of them. By default the seed makes the profile.",
              load=load_profile),
        Param("paths", True, "Paths, where the ground is as high as it is 4 km east and 2 km north."),
        Param("streams", True, "Streams, which run down from the ponds."),
        Param("openness", 0.6, "The share of the mines' cells that are open. The threshold is 1 minus this.", 0, 1),
    )  # fmt: skip
    water = Ground.LAKE
    classic_look = "map"
    map_style = "orienteering"
    plants = Plants("worlds/forest_plants.glsl", choose_plants)
    unit = "metres"
    metre = 1.0
    shape_level = -1
    sea_level = LAKE_LEVEL
    height_range: tuple[float, float]
    view_distance = 3900.0
    climate = Climate(LAKE_LEVEL + 1, 600.0, SNOW_LEVEL, cliff_slope=1.9, woods=0.0, sand=(158, 146, 112))

    def __init__(self, seed: int, values: Mapping[str, Any]) -> None:
        super().__init__(seed, values)
        self.profile = np.array(values["profile"], np.int64) if values["profile"] else seeded_profile(seed)
        self._entries: list[int] = self.profile.tolist()
        self._mask = len(self.profile) - 1
        self.period = 128 * len(self.profile)
        lowest, highest = raise_peaks(5.0 * np.array([self.profile.min(), self.profile.max()])).tolist()
        self.height_range = (lowest - QUARRY_DEPTH, highest)
        self.props = props = ForestProps(self)
        self.streams, self.mines = StreamFinder(self, props), Maze(self, props)

    def profile_sum(self, x: Floats, y: Floats) -> Floats:
        """The height pattern, which interpolates the profile."""
        total = np.zeros(np.broadcast_shapes(np.shape(x), np.shape(y)))
        for a, b in HEIGHT:
            position = (a * x + b * y) / 128
            whole = np.floor(position)
            index = whole.astype(np.int64)
            first, second = self.profile[index & self._mask], self.profile[(index + 1) & self._mask]
            total += first + (position - whole) * (second - first)
        return total

    def pattern_sum(self, pattern: Pattern, x: Floats | Ints, y: Floats | Ints) -> Ints:
        """Any other pattern: no interpolation, and the position is truncated toward zero."""
        return sum(self.profile[((a * x + b * y).astype(np.int64) >> 7) & self._mask] for a, b in pattern)  # type: ignore[return-value]

    def classify(self, x: Floats, y: Floats, heights: Floats) -> NDArray[np.uint8]:
        """The dry ground type, from heights in which no quarry has been dug yet."""
        openness, density = self.pattern_sum(OPEN, x, y), self.pattern_sum(DENSITY, x, y)
        rules = (
            (heights > SNOW_LEVEL, Ground.SNOW),
            ((heights < LAKE_LEVEL) | (heights > PEAK_LEVEL), Ground.MUD),
            (self.pattern_sum(TOWN, x, y) < 120, Ground.TOWN),
            ((openness < 255) & (density < 255), Ground.GRASS),
            ((openness < 77) & (heights > 254), Ground.QUARRY),
            (openness < 255, Ground.MOOR),
            (density < 200, Ground.THICKET),
        )
        return np.select([test for test, _ in rules], [int(kind) for _, kind in rules], Ground.WOOD).astype(np.uint8)

    def heights(self, x: Floats, y: Floats) -> Floats:
        x, y = np.broadcast_arrays(x, y)
        heights = raise_peaks(self.profile_sum(x, y))
        rare = self.pattern_sum(OPEN, x, y) < 77
        if rare.any():
            heights[rare] -= QUARRY_DEPTH * (self.classify(x[rare], y[rare], heights[rare]) == Ground.QUARRY)
        return heights

    def dry_ground(self, x: Floats, y: Floats, heights: Floats) -> NDArray[np.uint8]:
        return self.classify(x, y, raise_peaks(self.profile_sum(x, y)))

    def height_at(self, x: float, y: float) -> float:
        entries, mask, total = self._entries, self._mask, 0.0
        for a, b in HEIGHT:
            position = (a * x + b * y) / 128
            index = math.floor(position)
            first = entries[index & mask]
            total += first + (position - index) * (entries[(index + 1) & mask] - first)
        ordinary = total <= PEAK_LEVEL and sum(entries[(int(a * x + b * y) >> 7) & mask] for a, b in OPEN) >= 77
        return total if ordinary else super().height_at(x, y)

    def paths(self, x: Floats, y: Floats) -> NDArray[np.bool_]:
        """Where a path lies. Twin of worldPath."""
        heights, elsewhere = self.heights(x, y), self.profile_sum(x + PATH_OFFSET[0], y + PATH_OFFSET[1])
        return (np.abs(heights - elsewhere) < PATH_TOLERANCE) & (heights >= LAKE_LEVEL) & self.values["paths"]

    @property
    def map_span(self) -> float:
        return 800.0

    @cached_property
    def home(self) -> Camera:
        """Lower than in other worlds, so that the trees show."""
        camera = find_viewpoint(self.survey, self.sea_level, 0.27 * self.relief, 0.7 * self.view_distance)
        return replace(camera, z=camera.z + 20)  # Clear of the treetops.

    def pace(self, x: float, y: float) -> float:
        xs, ys = np.array([x]), np.array([y])
        return _PACE.get(Ground(self.dry_ground(xs, ys, xs)[0]), 1.0)

    def shader_inputs(self, texture_limit: int) -> dict[str, Any]:
        pairs = np.stack([self.profile, np.roll(self.profile, -1)], axis=-1).astype(np.float32)[None]
        return {"forestMask": self._mask, "forestPaths": self.values["paths"], "forestProfile": pairs}
