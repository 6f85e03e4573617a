"""Trees, buildings and a ship in the flat-shaded style of Lander (David Braben, 1987). The shapes are our own.

The unit is the tile. A model is rows of triangles' vertices: position, normal, colour (0 to 15 a gun) and footing,
which is how far from its middle it touches the ground.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from viewer.caching import cached
from viewer.worlds.base import Floats
from viewer.worlds.hashing import make_key, uniform

Guns = tuple[int, int, int]

_BARK, _LEAF, _NEEDLE, _LIME = (6, 2, 0), (0, 8, 0), (0, 5, 0), (4, 9, 0)
_WHITE, _BRICK, _RED, _SLATE, _GLASS = (11, 11, 11), (9, 5, 1), (10, 0, 0), (1, 1, 6), (0, 0, 2)
_HULL, _TRIM, _CANOPY, _KEEL = (1, 5, 11), (12, 12, 0), (5, 12, 12), (4, 4, 4)
_QUARTER_SIGNS = (1, -1, 1, 1, -1, 1, 1, 1, 1, 1)
_PROUD = 0.01  # How far doors and windows stand out from their wall.

_SHIP_SCALE = 1.2
_SPARKS = 12
_SPARK_SPREAD, _SPARK_SIZE = 0.45, 0.04


def _faces(corners: Floats, inside: Floats, colour: Guns) -> Floats:
    """Triangles [triangle, corner, axis], with normals that point away from a point inside."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    corners, normals = corners[areas > 1e-9], normals[areas > 1e-9] / areas[areas > 1e-9, None]
    normals *= np.sign(((corners[:, 0] - inside) * normals).sum(axis=1))[:, None]
    rows = np.zeros((len(corners), 3, 10))
    rows[..., :3], rows[..., 3:6], rows[..., 6:9] = corners, normals[:, None], colour
    return rows.reshape(-1, 10)


def _solid(rings: Sequence[Floats], colour: Guns) -> Floats:
    """The sides of a convex solid whose cross-sections are these rings of points."""
    grid = np.array(rings)
    after = np.roll(grid, -1, axis=1)
    corners = np.stack([grid[:-1], after[:-1], grid[1:], grid[1:], after[:-1], after[1:]], axis=2)
    return _faces(corners.reshape(-1, 3, 3), grid.mean(axis=(0, 1)), colour)


def _turned(colour: Guns, sides: int, *outline: tuple[float, float], at: tuple[float, float] = (0, 0)) -> Floats:
    """A solid from (radius, z) pairs about an upright axis."""
    angles = (np.arange(sides) + 0.3) * 2 * np.pi / sides
    x, y = np.cos(angles), np.sin(angles)
    return _solid([np.column_stack([at[0] + r * x, at[1] + r * y, np.full(sides, z)]) for r, z in outline], colour)


def _block(colour: Guns, *outline: tuple[float, float, float], at: tuple[float, float] = (0, 0)) -> Floats:
    """A solid from rectangles: half the width, half the depth, and z."""
    signs = np.array([(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)])
    return _solid([signs * rectangle + (*at, 0) for rectangle in outline], colour)


def _opening(colour: Guns, x: float, half_width: float, half_depth: float, bottom: float, top: float) -> Floats:
    """A door or a window, in both long walls."""
    return _block(colour, *((half_width, half_depth + _PROUD, z) for z in (bottom, top)), at=(x, 0))


def _standing(footing: float, *parts: Floats) -> Floats:
    model = np.vstack(parts)
    model[:, 9] = footing
    return model


def _trunk(height: float) -> Floats:
    return _turned(_BARK, 4, (0.075, 0), (0.05, height))


def _fir() -> Floats:
    tiers = ((0.42, 0.28, 0.95), (0.32, 0.66, 1.25), (0.21, 1.02, 1.55))
    return _standing(0, _trunk(0.3), *(_turned(_NEEDLE, 5, (0, low), (r, low), (0, top)) for r, low, top in tiers))


def _round_tree() -> Floats:
    return _standing(0, _trunk(0.55), _turned(_LEAF, 5, (0, 0.42), (0.42, 0.66), (0.34, 1.02), (0, 1.2)))


def _poplar() -> Floats:
    return _standing(0, _trunk(0.35), _turned(_LIME, 4, (0, 0.2), (0.27, 0.62), (0, 1.6)))


def _palm() -> Floats:
    crown, fronds = np.array((0.1, 0, 1.15)), []
    for angle in np.arange(6) * math.pi / 3 + 0.4:
        out, side = np.array((math.cos(angle), math.sin(angle), 0)), np.array((-math.sin(angle), math.cos(angle), 0))
        left, right = (crown + 0.28 * out + way * 0.12 * side + (0, 0, 0.12) for way in (-1, 1))
        tip = crown + 0.55 * out - (0, 0, 0.25)
        fronds.append(_faces(np.array([(crown, left, right), (left, tip, right)]), crown - (0, 0, 1), _LEAF))
    trunk = _trunk(crown[2])
    trunk[:, 0] += crown[0] * trunk[:, 2] / crown[2]
    return _standing(0, trunk, *fronds)


def _bush() -> Floats:
    return _standing(0, _trunk(0.1), _turned(_NEEDLE, 5, (0, 0.03), (0.32, 0.2), (0.2, 0.42), (0, 0.48)))


def _gazebo() -> Floats:
    posts = (_block(_WHITE, (0.03, 0.03, 0.06), (0.03, 0.03, 0.6), at=(x, y)) for x in (-0.26, 0.26)
             for y in (-0.26, 0.26))  # fmt: skip
    floor = _block(_KEEL, (0.32, 0.32, 0), (0.32, 0.32, 0.06), (0, 0, 0.06))
    return _standing(0.3, floor, *posts, _block(_SLATE, (0, 0, 0.6), (0.42, 0.42, 0.6), (0, 0, 0.98)))


def _house(walls: Guns, roof: Guns, storeys: int) -> Floats:
    width, depth, storey = 0.4, 0.27, 0.36
    eaves = 0.1 + storeys * storey
    windows = [
        _opening(_GLASS, x, 0.06, depth, 0.18 + n * storey, 0.34 + n * storey)
        for n in range(storeys)
        for x in (-0.24, 0, 0.24)
        if n or x
    ]
    return _standing(
        0.3,
        _block(walls, (width, depth, 0), (width, depth, eaves)),
        _block(roof, (0, 0, eaves), (width + 0.06, depth + 0.07, eaves), (width - 0.12, 0, eaves + 0.33)),
        _block(_BRICK, (0.05, 0.05, eaves), (0.05, 0.05, eaves + 0.45), (0, 0, eaves + 0.45), at=(0.17, 0.07)),
        _block(_GLASS, (width + _PROUD, 0.07, eaves - 0.28), (width + _PROUD, 0.07, eaves - 0.12)),
        _opening(_BARK, 0, 0.07, depth, 0.02, 0.34),
        *windows,
    )


KINDS: tuple[tuple[Callable[[], Floats], int], ...] = (
    (_fir, 7), (_round_tree, 6), (_poplar, 3), (_palm, 3), (_bush, 4), (_gazebo, 3),
    (lambda: _house(_WHITE, _RED, 1), 2), (lambda: _house(_BRICK, _SLATE, 2), 1),
)  # fmt: skip
"""What may stand on a tile, and how common each is."""


@cached(1)
def standing_models() -> list[Floats]:
    """Each of KINDS, and after it the same turned by a quarter."""
    models = [make() for make, _ in KINDS]
    return [each for model in models for each in (model, model[:, [1, 0, 2, 4, 3, 5, 6, 7, 8, 9]] * _QUARTER_SIGNS)]


def ship() -> Floats:
    """A blunt dart, with its nose to the north."""
    nose, peak, stern, keel = (0, 0.68, 0), (0, -0.08, 0.3), (0, -0.36, 0.02), (0, -0.05, -0.16)
    parts = []
    for way in (-1, 1):
        cheek, brow = (0.3 * way, 0.3, 0), (0, 0.3, 0.2)
        tip, hip, fin = (0.62 * way, -0.46, -0.03), (0.26 * way, -0.2, 0.14), (0.56 * way, -0.52, 0.26)
        for colour, triangles in (
            (_TRIM, [(nose, cheek, brow), (hip, tip, stern)]),
            (_CANOPY, [(brow, cheek, peak)]),
            (_HULL, [(peak, cheek, hip), (cheek, tip, hip), (peak, hip, stern)]),
            (_RED, [((0.46 * way, -0.08, 0), tip, fin)]),
            (_KEEL, [(nose, cheek, keel), (cheek, tip, keel), (tip, stern, keel)]),
        ):
            parts.append(_faces(_SHIP_SCALE * np.array(triangles), np.array((0, 0, 0.02)), colour))
    return np.vstack(parts)


def exhaust() -> Floats:
    """Sparks, which have no normals. In place of a footing each has its age at time 0, and then the way it drifts."""
    shape = _turned(_WHITE, 3, (0, -_SPARK_SIZE), (1.5 * _SPARK_SIZE, 0), (0, _SPARK_SIZE))
    sparks = np.zeros((_SPARKS, len(shape), 12))
    sparks[..., :3], sparks[..., 9] = shape[:, :3], np.arange(_SPARKS)[:, None] / _SPARKS
    sparks[..., 10:] = (uniform(2 * _SPARKS, make_key(0, _SPARKS)).reshape(-1, 1, 2) - 0.5) * _SPARK_SPREAD
    return sparks.reshape(-1, 12)
