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
from viewer.worlds.capabilities import Scenery
from viewer.worlds.forest.profile import load_profile, seeded_profile
from viewer.worlds.ground import Climate, Ground
from viewer.worlds.viewpoint import find_viewpoint

Pattern = tuple[tuple[int, int], ...]
"""Five pairs (a, b). Each looks the profile up at (a x + b y) / 128."""

HEIGHT: Pattern = ((0, 19), (12, 4), (14, -19), (-10, -14), (-14, 5))
TOWN: Pattern = ((-43, -3), (-43, -12), (-56, 22), (31, 2), (4, 32))
OPEN: Pattern = ((-24, 15), (-25, -54), (60, -34), (10, -51), (-30, -43))
DENSITY: Pattern = ((-51, -44), (-62, 20), (-58, 27), (-64, -64), (33, -44))
FEATURE: Pattern = tuple((b, a) for (_, b), (a, _) in zip(OPEN, DENSITY, strict=True))

LAKE_LEVEL = 204.0
PEAK_LEVEL = 626.0
SNOW_LEVEL = 680.0
QUARRY_DEPTH = 40.0
PATH_OFFSET = (4000, 2000)
PATH_TOLERANCE = 2.0


def raise_peaks(total: Floats) -> Floats:
    return np.where(total > PEAK_LEVEL, PEAK_LEVEL + np.maximum(total - PEAK_LEVEL, 0) ** 1.5, total)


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
    unit = "metres"
    metre = 1.0
    shape_level = -1
    sea_level = LAKE_LEVEL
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

    @cached_property
    def scenery(self) -> Scenery:
        from viewer.worlds.forest_scenery import ForestScenery  # It imports this module's patterns.

        return ForestScenery(self)

    def uniforms(self) -> dict[str, Any]:
        return {"forestMask": self._mask, "forestPaths": self.values["paths"]}

    def textures(self) -> dict[str, NDArray[Any]]:
        return {"forestProfile": np.stack([self.profile, np.roll(self.profile, -1)], axis=-1).astype(np.float32)[None]}
