"""Tim Clarke's Mars: a wrapping 8-bit plasma fractal, blurred. The unit is one cell of the map."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from viewer.errors import UserError
from viewer.params import Param
from viewer.worlds.base import Floats, World
from viewer.worlds.capabilities import Bytes
from viewer.worlds.ground import Climate
from viewer.worlds.hashing import hash_node, make_key
from viewer.worlds.plants.climate import CLIMATE_PLANTS

_LAND, _SKY = 0, 1
_ONE = 256  # The blur and the subdivision work in fixed point, with eight bits of fraction.


def plasma(size: int, seed: int, layer: int = _LAND) -> Bytes:
    """Subdivide a wrapping square, all squares of a size at once, and spread the result over 0 to 255."""
    field = np.zeros((1, 1), np.int32)
    while len(field) < size:
        count = 2 * len(field)
        east, north = np.roll(field, -1, axis=1), np.roll(field, -1, axis=0)
        index = np.arange(count, dtype=np.uint32)
        noise = (hash_node(index[None, :], index[:, None], make_key(seed, layer, count)) >> 23).astype(np.int32) - _ONE
        finer = noise * (2 * size // count)  # In proportion to the length of the edge.
        finer[::2, ::2] = field
        finer[::2, 1::2] += (field + east) >> 1
        finer[1::2, ::2] += (field + north) >> 1
        finer[1::2, 1::2] += (field + east + north + np.roll(east, -1, axis=0)) >> 2
        field = finer
    field -= field.min()
    return (field * 255 // max(int(field.max()), 1)).astype(np.uint8)


def sky_map(seed: int) -> Bytes:
    """The clouds of Mars, which are another plasma."""
    return plasma(256, seed, _SKY)


def blur(heights: Bytes, weights: tuple[float, ...], taps: tuple[tuple[int, int], ...]) -> Bytes:
    """w(u, v) = k1 w(u, v) + k2 w(u + 3, v - 2) + k3 w(u - 2, v + 4), with the weights scaled to sum to 1."""
    fixed = np.diff(np.rint(np.cumsum([0, *weights]) / sum(weights) * _ONE)).astype(np.int32)
    total = sum(k * np.roll(heights, (-v, -u), axis=(0, 1)) for k, (u, v) in zip(fixed, taps, strict=True))
    return np.asarray((total + _ONE // 2) // _ONE, np.uint8)


def east_light(heights: Bytes) -> Bytes:
    """Colour = A (w(u + 1, v) - w(u, v)) + B over the whole palette. A is negative: the sun is in the east."""
    fall = heights.astype(np.int32) - np.roll(heights, -1, axis=1)
    fall -= fall.min()
    return (fall * 255 // max(int(fall.max()), 1)).astype(np.uint8)


def _spline_weights(t: Any) -> tuple[Any, ...]:
    """Catmull and Rom's cubic, which passes through the samples."""
    return (
        t * ((2 - t) * t - 1) / 2,
        (t * t * (3 * t - 5) + 2) / 2,
        t * ((4 - 3 * t) * t + 1) / 2,
        (t - 1) * t * t / 2,
    )


class Plasma(World):
    name = "plasma"
    title = "Plasma: the map of the Mars demo (Tim Clarke)"
    shader = "worlds/plasma.glsl"
    plants = CLIMATE_PLANTS
    params = (
        Param("size", 256, "Cells along a side of the wrapping map.", choices=(256, 512, 1024, 2048, 4096)),
        Param("height", 0.25, "The height, as a share of the map's side, that the 256 steps span.", 0.01, 2),
        Param("k1", 0.5, "The blur's weight for the cell itself. The weights are scaled to sum to 1.", 0, 1),
        Param("k2", 0.25, "The blur's weight for its second tap.", 0, 1),
        Param("k3", 0.25, "The blur's weight for its third tap.", 0, 1),
        Param("u2", 3, "Cells east to the second tap.", -16, 16),
        Param("v2", -2, "Cells north to the second tap.", -16, 16),
        Param("u3", -2, "Cells east to the third tap.", -16, 16),
        Param("v3", 4, "Cells north to the third tap.", -16, 16),
    )
    classic_look = "mars"
    unit = "cells"
    metre = 1 / 16
    shape_level = -3
    sea_level: float
    height_range: tuple[float, float]
    view_distance: float
    climate: Climate

    def __init__(self, seed: int, values: Mapping[str, Any]) -> None:
        super().__init__(seed, values)
        self.byte_map = self
        self.size = self.period = values["size"]
        weights = (values["k1"], values["k2"], values["k3"])
        if sum(weights) == 0:
            raise UserError("k1, k2 and k3 are all 0. Give the blur at least one weight above 0.")
        taps = ((0, 0), (values["u2"], values["v2"]), (values["u3"], values["v3"]))
        self.height_map = blur(plasma(self.size, seed), weights, taps)
        """Indexed [v, u], with v to the north."""
        self.step = values["height"] * self.size / 256
        """The height of one of the map's 256 steps."""
        self.height_range = (-8 * self.step, 263 * self.step)
        self.sea_level = (float(np.quantile(self.height_map[::4, ::4], 0.2, method="lower")) + 0.5) * self.step
        self.view_distance = 2.5 * self.size
        self.climate = Climate(
            self.sea_level + 2 * self.step, 150 * self.step, 300 * self.step, cliff_slope=0.8, woods=0.3,
            erosion=0.8, grass=(122, 112, 70), dry_grass=(160, 124, 88), wood=(66, 80, 44), rock=(132, 94, 70),
            sand=(200, 168, 126),
        )  # fmt: skip

    @cached_property
    def colour_map(self) -> Bytes:
        return east_light(self.height_map)

    def heights(self, x: Floats, y: Floats) -> Floats:
        u, v, mask = np.floor(x).astype(np.int64), np.floor(y).astype(np.int64), self.size - 1
        across = _spline_weights(x - u)
        total = sum(
            along * sum(weight * self.height_map[(v + j) & mask, (u + i) & mask] for i, weight in enumerate(across, -1))
            for j, along in enumerate(_spline_weights(y - v), -1)
        )
        return total * self.step

    def height_at(self, x: float, y: float) -> float:
        u, v, mask, cell = math.floor(x), math.floor(y), self.size - 1, self.height_map.item
        across = _spline_weights(x - u)
        return self.step * sum(
            along * sum(weight * cell((v + j) & mask, (u + i) & mask) for i, weight in enumerate(across, -1))
            for j, along in enumerate(_spline_weights(y - v), -1)
        )

    def shader_inputs(self, texture_limit: int) -> dict[str, Any]:
        # A texel holds the four cells of a row that the spline needs.
        rows = np.stack([np.roll(self.height_map, -i, axis=1) for i in range(-1, 3)], axis=-1)
        return {"plasmaMask": self.size - 1, "plasmaStep": self.step, "plasmaRows": rows}
