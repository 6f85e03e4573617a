"""Lander (David Braben, 1987): six sine waves, a sea and a launchpad. The unit is the tile."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera
from viewer.params import Param
from viewer.worlds.base import Floats, Ints, World
from viewer.worlds.capabilities import Pad
from viewer.worlds.ground import Climate, Ground
from viewer.worlds.hashing import MASK, make_key, uniform
from viewer.worlds.plants.climate import CLIMATE_PLANTS

# The game's fixed-point altitudes grow downwards.
TILE = 1 << 24
MID_ALTITUDE = 0x05000000
SEA_ALTITUDE = 0x05500000
PAD_ALTITUDE = 0x03500000
PAD_TILES = 8
PAD_HEIGHT = (MID_ALTITUDE - PAD_ALTITUDE) / TILE

GAME_WAVES = ((1, -2), (4, 3), (-5, 3), (7, 5), (5, 11), (10, 7))
ARTICLE_WAVES = (*GAME_WAVES[:3], (3, 3), *GAME_WAVES[4:])
SHIFTS = (7, 7, 7, 7, 8, 8)

SINE_TABLE = np.trunc((2**31 - 1) * np.sin(2 * np.pi * np.arange(1024) / 1024)).astype(np.int64)
SINE_TABLE[[567, 868, 969]] = -711045375, -1755750017, -711045376  # The game's rounding errors that outlive the shifts.


def seeded_waves(waves: tuple[tuple[int, int], ...], seed: int) -> tuple[tuple[int, int], ...]:
    """Waves of about the same lengths, each in a sixth of the compass of its own so that none are parallel."""
    order, turn, stretch = uniform(18, make_key(seed, 1)).reshape(3, 6)
    angles = (np.argsort(order, kind="stable") + 0.2 + 0.6 * turn) * math.pi / 6 + (order[0] > 0.5) * math.pi
    lengths = np.hypot(*np.array(waves).T) * (0.8 + 0.4 * stretch)
    return tuple((round(n * math.cos(a)), round(n * math.sin(a))) for n, a in zip(lengths, angles, strict=True))


class Lander(World):
    name = "lander"
    title = "Lander: a sum of six sines (David Braben, 1987)"
    shader = "worlds/lander.glsl"
    plants = CLIMATE_PLANTS
    params = (
        Param("exact", False, "Use the game's fixed-point routine and its 1024-step sine table."),
        Param("waves", "game", "The fourth wave: the game's 7x + 5z, or the article's 3x + 3z.",
              choices=("game", "article")),
    )  # fmt: skip
    classic_look = "tiles"
    unit = "tiles"
    metre = 1 / 16
    shape_level = -4
    period = 256
    pad = Pad(0, 0, PAD_TILES)
    sea_level = (MID_ALTITUDE - SEA_ALTITUDE) / TILE
    height_range = (-5.0, 5.0)
    view_distance = 220.0
    climate = Climate(-0.2, 4.0, 9.0, cliff_slope=0.75, woods=0.5, erosion=0.8, grass=(76, 112, 46))

    def __init__(self, seed: int, values: Mapping[str, Any]) -> None:
        super().__init__(seed, values)
        waves = GAME_WAVES if values["waves"] == "game" else ARTICLE_WAVES
        self.waves = seeded_waves(waves, seed) if seed else waves

    def sea_bed_altitude(self, x: Ints, z: Ints) -> Ints:
        """The game's routine on its unsigned 32-bit coordinates, before the sea caps it."""
        total = sum(
            SINE_TABLE[((a * x + b * z) & MASK) >> 22] >> shift
            for (a, b), shift in zip(self.waves, SHIFTS, strict=True)
        )
        return np.where((x < PAD_TILES * TILE) & (z < PAD_TILES * TILE), PAD_ALTITUDE, MID_ALTITUDE - total)

    def altitude(self, x: Ints, z: Ints) -> Ints:
        """The game's GetLandscapeAltitude, bit for bit."""
        return np.minimum(self.sea_bed_altitude(x, z), SEA_ALTITUDE)

    def heights(self, x: Floats, y: Floats) -> Floats:
        x, y = np.mod(x, 256), np.mod(y, 256)
        if self.values["exact"]:
            fixed_x, fixed_y = (np.floor(v * TILE).astype(np.int64) & MASK for v in (x, y))
            return (MID_ALTITUDE - self.sea_bed_altitude(fixed_x, fixed_y)) / TILE
        total = sum(
            2.0 ** (7 - shift) * np.sin((a * x + b * y) * (2 * np.pi / 256))
            for (a, b), shift in zip(self.waves, SHIFTS, strict=True)
        )
        return np.where((x < PAD_TILES) & (y < PAD_TILES), PAD_HEIGHT, total)

    def height_at(self, x: float, y: float) -> float:
        x, y = x % 256, y % 256
        if self.values["exact"] or (x < PAD_TILES and y < PAD_TILES):
            return super().height_at(x, y)
        return sum(
            2.0 ** (7 - shift) * math.sin((a * x + b * y) * (2 * math.pi / 256))
            for (a, b), shift in zip(self.waves, SHIFTS, strict=True)
        )

    def dry_ground(self, x: Floats, y: Floats, heights: Floats) -> NDArray[np.uint8]:
        on_pad = (np.mod(x, 256) < PAD_TILES) & (np.mod(y, 256) < PAD_TILES)
        return np.where(on_pad, np.uint8(Ground.LAUNCHPAD), self.climate.ground(heights))

    def shader_inputs(self, texture_limit: int) -> dict[str, Any]:
        # Shifted by 7, an entry has 24 bits and a sign, which float32 holds exactly.
        sines = (SINE_TABLE >> 7).astype(np.float32)[None, :]
        return {"landerWaves": list(self.waves), "landerExact": self.values["exact"], "landerSines": sines}

    @cached_property
    def home(self) -> Camera:
        return Camera(-3, -14, 8.5, 22, -11)
