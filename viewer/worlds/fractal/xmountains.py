"""xmountains (Stephen Booth): midpoint displacement that regenerates old nodes, so that no creases form."""

import itertools
from collections.abc import Iterator, Mapping
from statistics import NormalDist
from typing import Any

import numpy as np

from viewer.caching import cached
from viewer.errors import UserError
from viewer.params import Param
from viewer.worlds.base import Floats, Ints
from viewer.worlds.capabilities import Bands, Refinement
from viewer.worlds.fractal import Fractal
from viewer.worlds.fractal.refinement import TABLE_BITS, draw
from viewer.worlds.ground import Climate
from viewer.worlds.hashing import make_key, words

_STRIPS_AT_ONCE = 64
_LOOK = Bands(0, 1)


@cached(1)
def _gaussian_table() -> Floats:
    """The normal distribution's quantiles, rounded so that every platform's logarithm gives the same ones."""
    count, quantile = 1 << TABLE_BITS, NormalDist().inv_cdf
    return np.rint(np.array([quantile((n + 0.5) / count) for n in range(count)]) * 2**20) / 2**20


class Xmountains(Fractal):
    name = "xmountains"
    title = "xmountains: midpoint displacement without creases (Stephen Booth)"
    params = (
        Param("fdim", 0.65, "H in the power law. Higher is smoother.", 0.3, 1.5),
        Param("smoothing", 1, "Regeneration steps, summed: 4 corners from centres, 2 centres from edges, "
              "1 corners from edges.", 0, 7),
        Param("cross", True, "Edges take the mean of four neighbours, not just of their two ends."),
        Param("mix", 0.0, "The share of its old height that a node keeps when regenerated from edges.", 0, 1),
        Param("midmix", 0.0, "The share of its old height that a corner keeps when regenerated from centres.", 0, 1),
        Param("levels", 10, "Levels of recursion. A strip has 2^levels + 1 points.", 2, 14),
        Param("stop", 2, "Levels that are not fractal. The coarsest grid has cells of 2^(levels - stop).", 0, 13),
        Param("stretch", 0.6, "Vertical stretch.", 0.01, 4),
        Param("shift", 0.5, "Vertical shift, in standard deviations of the coarsest grid.", -4, 4),
        Param("foreground", 0, "Rows of the coarsest grid, from y = 0 northwards, held at one height.", 0, 16),
        Param("foreground_height", -1.0, "That height, in standard deviations of the coarsest grid.", -4, 4),
        Param("noise", "gaussian", "Constant offsets lay the creases bare.", choices=("gaussian", "constant")),
        Param("contour", _LOOK.contour,
              "Classic look: how much the slope moves the borders of the colour bands.", 0, 2),
        Param("contrast", _LOOK.contrast, "Classic look: the strength of the side light.", 0, 4),
        Param("ambient", _LOOK.ambient, "Classic look: the ambient light.", 0, 1),
        Param("overhead", _LOOK.overhead, "Classic look: the strength of the light from above.", 0, 4),
        Param("mirror", _LOOK.mirror, "Classic look: the sea reflects the land."),
    )  # fmt: skip
    metre = 1 / 8

    def __init__(self, seed: int, values: Mapping[str, Any]) -> None:
        super().__init__(seed, values)
        self.coarsest_level = values["levels"] - values["stop"]
        if self.coarsest_level < 1:
            raise UserError(f"stop ({values['stop']}) must be less than levels ({values['levels']}).")
        self.table = _gaussian_table() if values["noise"] == "gaussian" else np.ones(1 << TABLE_BITS)
        self.scale = scale = values["stretch"] * 2.0**self.coarsest_level
        """One standard deviation of the coarsest grid, in cells."""
        spread = 4.5 * scale + self.offset_bound(self.coarsest_level, 3)
        self.height_range = (values["shift"] * scale - spread, values["shift"] * scale + spread)
        self.roughness = self.offset_bound(2, 6)
        self.sea_level = 0.0
        self.view_distance = 14 * 2.0**self.coarsest_level
        self.climate = Climate(0.008 * scale, 0.85 * scale, 1.15 * scale, cliff_slope=1.5, woods=0.68, erosion=1.0)

    def coarsest(self, i: Ints, j: Ints) -> Floats:
        noise = draw(self.table, words(i), words(j), make_key(self.seed, 0, 0))
        held = ((j >= 0) & (j < self.values["foreground"]))[..., :, None]
        return (np.where(held, self.values["foreground_height"], noise) + self.values["shift"]) * self.scale

    def make_rule(self, level: int, keys: tuple[int, ...]) -> Refinement:
        values, spacing = self.values, 2.0 ** (level - self.coarsest_level)
        side, diagonal = (self.scale * length ** (2 * values["fdim"]) for length in (spacing, spacing * 2**0.5))
        if level < 0:
            return Refinement(keys, side, diagonal)
        return Refinement(keys, side, diagonal, values["smoothing"], values["cross"], values["mix"], values["midmix"])

    @property
    def bands(self) -> Bands:
        lights = (self.values[name] for name in Bands._fields[2:])
        return Bands(0.0, self.scale * max(1 + self.values["shift"], 0.1), *lights)

    def strips(self, x: int = 0, y: int = 0, length: int | None = None) -> Iterator[Floats]:
        """Booth's pipeline: columns of heights from (x, y) northwards, each one cell east of the last, without end."""
        length = 2 ** self.values["levels"] + 1 if length is None else length
        for start in itertools.count(x, _STRIPS_AT_ONCE):
            for strip in self.nodes(0, start, y, _STRIPS_AT_ONCE, length).T:
                yield strip.copy()
