"""Diamond-square as harveynick describes it (2010), with the article's unit square tiled over the plane."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from viewer.errors import UserError, shown
from viewer.params import Param
from viewer.worlds.base import Floats, Ints
from viewer.worlds.capabilities import Refinement
from viewer.worlds.fractal import Fractal
from viewer.worlds.fractal.refinement import TABLE_BITS
from viewer.worlds.ground import Climate

CORNER = 0.5
FIRST_OFFSET = 0.25


class DiamondSquare(Fractal):
    name = "diamond-square"
    title = "Diamond-square: midpoint displacement (after harveynick, 2010)"
    params = (
        Param("roughness", 0.5, "Each level's offsets as a share of those of the level before.", 0.0, 0.8),
        Param("levels", 9, "Subdivisions of the unit square: 9 gives the article's grid of 513 x 513.", 1, 12),
        Param("height", 0.75, "The height of the article's value 1, as a share of the unit square's side.", 0.01, 4),
    )
    classic_look = "threshold"
    ruggedness = 2.25
    metre = 1 / 8
    table = (np.arange(1 << TABLE_BITS) + 0.5) / (1 << TABLE_BITS) * 2 - 1

    def __init__(self, seed: int, values: Mapping[str, Any]) -> None:
        super().__init__(seed, values)
        self.coarsest_level = values["levels"]
        self.scale = scale = values["height"] * 2.0**self.coarsest_level
        spread = self.offset_bound(self.coarsest_level, 2.6)
        self.height_range = (CORNER * scale - spread, CORNER * scale + spread)
        self.roughness = self.offset_bound(2, 4)
        self.sea_level = 0.44 * scale
        self.view_distance = 7 * 2.0**self.coarsest_level
        self.climate = Climate(0.442 * scale, 0.66 * scale, 0.72 * scale, cliff_slope=1.05, woods=0.55, erosion=0.5)

    def coarsest(self, i: Ints, j: Ints) -> Floats:
        return np.full((*j.shape, i.shape[-1]), CORNER * self.scale)

    def make_rule(self, level: int, keys: tuple[int, ...]) -> Refinement:
        ratio, depth = self.values["roughness"], self.coarsest_level - 1 - level
        offset = FIRST_OFFSET * self.scale * ratio**depth
        return Refinement(keys, side=offset, diagonal=offset)

    def node(self, x: Fraction, y: Fraction) -> float:
        """The article's value at an address in unit squares. Only a few nodes of each coarser level are computed."""
        denominator = max(x.denominator, y.denominator)
        for part in (x, y):
            if part.denominator & (part.denominator - 1) or abs(part) > 2**40:
                raise UserError(
                    f"no node lies at {shown(part)}: use a power of two as denominator, and stay within 2^40."
                )
        level = self.coarsest_level - denominator.bit_length() + 1
        return float(self.nodes(level, int(x * denominator), int(y * denominator), 1, 1)[0, 0]) / self.scale
