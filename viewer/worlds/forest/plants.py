"""What grows where in The Forest. Twin of worldTree in worlds/forest_plants.glsl."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from viewer.worlds.base import Floats, Ints
from viewer.worlds.forest.chunks import wrapped
from viewer.worlds.forest.patterns import (
    DENSITY,
    FEATURE,
    HEIGHT,
    LAKE_LEVEL,
    OPEN,
    PATH_OFFSET,
    PATH_TOLERANCE,
    raise_peaks,
)
from viewer.worlds.ground import Ground
from viewer.worlds.plants.kinds import NO_PLANT, Kind
from viewer.worlds.plants.lattice import Places

if TYPE_CHECKING:
    from viewer.worlds.forest import Forest

_AROUND = np.indices((7, 7)).reshape(2, -1) - 3


def _is_beside_feature(forest: "Forest", x: Ints, y: Ints) -> NDArray[np.bool_]:
    x, y = x[:, None] + _AROUND[0], y[:, None] + _AROUND[1]
    return ((forest.pattern_sum(FEATURE, x, y) * wrapped(x) * wrapped(y) + 64) >> 7 & 0xFFF == 4).any(axis=1)


def _soil(forest: "Forest", x: Ints, y: Ints, height: Floats) -> NDArray[np.uint8]:
    rises = np.roll(forest.profile, -1) - forest.profile
    slope = sum(np.outer((a, b), rises[((a * x + b * y) >> 7) % len(rises)]) for a, b in HEIGHT) / 128
    east, north = x.astype(np.float64), y.astype(np.float64)
    off_path = np.abs(height - forest.profile_sum(east + PATH_OFFSET[0], north + PATH_OFFSET[1])) - PATH_TOLERANCE
    is_bare = (np.square(slope).sum(axis=0) > 3.5) | (height < LAKE_LEVEL + 1) | (off_path < 1) & forest.values["paths"]
    return np.where(is_bare, np.uint8(Ground.ROCK), forest.classify(east, north, raise_peaks(height)))


def choose(forest: "Forest", places: Places) -> Ints:
    x, y = (np.floor(axis).astype(np.int64) for axis in (places.x, places.y))
    rank, (luck, family, species) = places.rank, places.dice
    height = forest.profile_sum(np.floor(places.x), np.floor(places.y))
    soil, openness, density = _soil(forest, x, y, height), *(forest.pattern_sum(p, x, y) for p in (OPEN, DENSITY))
    is_conifer = family < np.clip((height - density + 96) / 192, 0.0625, 0.9375)
    broadleaf = np.select(
        [species < np.where(openness < 285, 0.625, 0.125), species * 256 + density > 510],
        [Kind.BIRCH, Kind.OAK],
        Kind.BEECH,
    )
    conifer = np.where(species * 256 + openness < 420, Kind.PINE, Kind.SPRUCE)
    young = np.select([(rank > 3) & (species < 0.25), family < 0.625], [Kind.BIRCH, Kind.YOUNG_FIR], Kind.HAZEL)
    is_wood, is_moor = soil == Ground.WOOD, (soil == Ground.MOOR) & (rank > 2) & (openness > 120)
    rules = (
        ((soil == Ground.THICKET) & (luck < 0.875), young),
        (is_wood & (rank > 2) & (luck < np.where(rank > 3, 0.9375, 0.625)), np.where(is_conifer, conifer, broadleaf)),
        (is_wood & (luck > 0.96875), np.where(is_conifer, Kind.YOUNG_FIR, Kind.HAZEL)),
        (is_moor & (luck < np.where(openness > 240, 0.125, 0.0078125)), np.where(family < 0.5, Kind.PINE, Kind.BIRCH)),
        ((soil == Ground.GRASS) & (rank > 4) & (luck < 0.0625), np.full(len(x), Kind.OAK)),
    )
    kinds = np.select([test for test, _ in rules], [kind for _, kind in rules], NO_PLANT)
    grown = np.flatnonzero(kinds != NO_PLANT)
    kinds[grown[_is_beside_feature(forest, x[grown], y[grown])]] = NO_PLANT
    return kinds
