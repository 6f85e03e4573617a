"""The plants' meshes, in metres: a trunk, limbs, and cards of foliage. render/plants/plant_shape.glsl reads them.

A vertex is (position, shade), (normal, across), (axis, along) and (u, v, 0, 0). It is moved `across` the axis and
`along` it as the eye sees them, so limbs and cards always show their faces.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.render.object_detail import Build
from viewer.render.plants.sprites import COLUMNS, ROWS, Sprite
from viewer.worlds.base import Floats
from viewer.worlds.hashing import make_key, uniform

UP = np.array([0.0, 0.0, 1.0])
_X, _Y = np.array([-1.0, 1, -1, 1]), np.array([-1.0, -1, 1, 1])  # A quad's corners.
_GOLDEN_ANGLE = 2.39996
_ROOT_DEPTH = 2.5  # Trunks go this far down, to meet steep or coarsely drawn ground.


class Species(NamedTuple):
    sprite: Sprite
    height: float
    crown_base: float
    crown_radius: float
    trunk_radius: float
    lobes: int
    """Masses of foliage in the crown. A conifer has none: its boughs go round a spire."""


TREES = (
    Species(Sprite.BOUGH, 25, 4.5, 4.3, 0.3, 0),
    Species(Sprite.NEEDLES, 23, 13, 4.2, 0.27, 13),
    Species(Sprite.BROAD, 18, 5.5, 6.2, 0.42, 22),
    Species(Sprite.BROAD, 23, 8, 5.2, 0.32, 22),
    Species(Sprite.SMALL, 17, 5.5, 3.3, 0.16, 18),
    Species(Sprite.BOUGH, 9, 0.5, 2.6, 0.1, 0),
    Species(Sprite.BROAD, 5.5, 0.2, 3.0, 0.07, 11),
    Species(Sprite.SMALL, 1.7, -0.5, 1.4, 0.02, 9),
)
"""In the order of Kind, up to the boulder."""

HERBS = ((Sprite.FERN, 0.95), (Sprite.GRASS, 0.42), (Sprite.HEATHER, 0.5), (Sprite.FLOWERS, 0.5))
"""Each with its height."""


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _random(rows: int, count: int, *labels: int) -> Floats:
    return uniform(rows * count, make_key(*labels)).reshape(count, rows).T


def _outward(angle: Floats) -> Floats:
    return np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=-1)


def _vertices(position: Floats, shade: Any, normal: Any, axis: Any, across: Any, along: Any, uv: Any) -> Floats:
    vertices = np.zeros((*position.shape[:-1], 16))
    vertices[..., :3], vertices[..., 3], vertices[..., 4:7], vertices[..., 7] = position, shade, normal, across
    vertices[..., 8:11], vertices[..., 11] = axis, along
    vertices[..., 12], vertices[..., 13] = uv
    return vertices.reshape(-1, 16)


def _sprite_uv(sprite: Sprite) -> tuple[Floats, Floats]:
    return (sprite % COLUMNS + 0.5 + 0.495 * _X) / COLUMNS, (sprite // COLUMNS + 0.5 + 0.495 * _Y) / ROWS


def _between(start: Floats, end: Floats) -> Floats:
    """The corners of quads that run from each start to each end, before they are given a width."""
    return np.stack([start, start, end, end], axis=1)


def _spine(tree: Species, z: Floats) -> Floats:
    """The middle of the trunk at these heights."""
    lean = 0.016 * tree.height * bool(tree.lobes) * np.maximum(z, 0) / tree.height
    return np.stack([lean * np.sin(z * 0.45 + tree.lobes), lean * np.cos(z * 0.33), z], axis=-1)


def _trunk(tree: Species, build: Build) -> Floats:
    top = tree.height * (0.82 if tree.lobes else 0.96)
    z = np.append(-_ROOT_DEPTH, top * np.linspace(0, 1, build.rings - 1) ** 2.2)[:, None]
    radius = tree.trunk_radius * (1.03 - np.maximum(z, 0) / top) ** 0.7 * (1 + 0.5 * np.exp(-1.6 * np.maximum(z, 0)))
    turn = np.linspace(0, 1, build.sides + 1)
    normal = _outward(2 * np.pi * turn)
    shade = np.interp(z, (0, 1.5, tree.crown_base + 1.5, tree.crown_base + 5), (0.55, 0.85, 0.8, 0.45))
    return _vertices(_spine(tree, z) + radius[..., None] * normal, shade, normal, UP, 0, 0, (turn, z))


def _limbs(tree: Species, ends: Floats, count: int) -> Floats:
    """Limbs that curve up from the trunk to these ends, in as many pieces as `count` allows."""
    pieces = max(count // len(ends), 1)
    limb, piece = np.divmod(np.arange(count), pieces)
    end = ends[limb % len(ends)]
    run = np.hypot(end[:, 0], end[:, 1])
    start = _spine(tree, np.maximum(end[:, 2] - (0.8 * run + 1 if tree.lobes else -0.1), 0.7 * tree.crown_base))
    t = ((piece[:, None] + (_Y + 1) * 0.53) / pieces)[..., None]
    position = start[:, None] + (end - start)[:, None] * t ** np.array([0.9, 0.9, 1.3])
    position += 0.09 * (run[:, None, None] * np.sin(np.pi * t)) * np.sin(7 * t + 3 * end[:, None]) * bool(tree.lobes)
    width = tree.trunk_radius * (0.3 if tree.lobes else 0.12) * (1.1 - t[..., 0]) * (limb < len(ends))[:, None]
    axis = _unit(end - start)[:, None]
    return _vertices(position, 0.5, 0.2 * UP, axis, width * _X, 0, (0.1 * _X, position[..., 2]))


def _crown(tree: Species, count: int, label: int) -> tuple[Floats, Floats]:
    """Round cards on the shells of lobes, which lie on an egg. Returns the cards and the lobes' middles."""
    half = (tree.height - tree.crown_base) / 2
    middle, radii = (tree.crown_base + half) * UP, np.array([tree.crown_radius, tree.crown_radius, half])
    number, (jitter, stretch, bulk) = np.arange(tree.lobes), _random(3, tree.lobes, 1, label)
    rise = 1 - 1.8 * number / (tree.lobes - 1)
    bearing = _outward(number * _GOLDEN_ANGLE + jitter) * (np.sqrt(1 - rise**2) * (1 - 0.18 * rise))[:, None]
    size = tree.crown_radius * (0.2 + 0.17 * bulk)
    lobes = middle + (bearing * (0.55 + 0.62 * stretch)[:, None] + rise[:, None] * UP) * (radii - size[:, None])

    lobe, (angle, lift, depth, scale, tone, roll) = np.arange(count) % tree.lobes, _random(6, count, 2, label)
    lift = 1.7 * lift - 0.7
    shell = _outward(2 * np.pi * angle) * np.sqrt(1 - lift**2)[:, None] + lift[:, None] * UP
    card = tree.crown_radius * (half / tree.crown_radius) ** 0.4 * 1.75 / count**0.42 * (0.75 + 0.5 * scale)
    spread = np.maximum(size[lobe] * 1.25 - 0.6 * card, 0.4 * size[lobe]) * (0.55 + 0.45 * depth + 0.6 * depth**8)
    flatten = {Sprite.NEEDLES: 0.5, Sprite.SMALL: 1.5}.get(tree.sprite, 0.7)
    position = lobes[lobe] + shell * spread[:, None] * (1, 1, flatten)
    within = (position - middle) / radii
    shade = 0.2 + 0.45 * np.linalg.norm(within, axis=1) + 0.2 * within[:, 2] + 0.26 * lift + 0.16 * tone
    normal = _unit(shell + _unit(within) + 0.25 * UP)
    axis = _unit(UP + 0.6 * _outward(2 * np.pi * roll))
    across = card[:, None] * _X * np.where(tone * 16 % 1 < 0.5, 1, -1)[:, None]
    cards = _vertices(
        _between(position, position), shade.clip(0.15, 1)[:, None], normal[:, None], axis[:, None],
        across, card[:, None] * _Y, _sprite_uv(tree.sprite),
    )  # fmt: skip
    return cards, lobes


def _spire(tree: Species, count: int, label: int) -> tuple[Floats, Floats]:
    """Boughs that droop more the lower they are. Returns the cards and the middles of some."""
    number, (jitter, stretch, sag, tone) = np.arange(count), _random(4, count, 3, label)
    down = (number / count) ** 0.8
    outward = _outward(number * _GOLDEN_ANGLE + 0.8 * jitter) * (number > 0)[:, None]
    length = (
        tree.crown_radius
        * (0.1 + 8 / count + (0.9 - 8 / count) * down)
        * (0.7 + 0.42 * stretch)
        * np.minimum(5.5 - 4.8 * down, 1)
    )
    start = (tree.height * 0.93 - down * (tree.height * 0.93 - tree.crown_base - 0.4 * tree.crown_radius))[:, None] * UP
    end = start + length[:, None] * (outward + (0.1 - 20 / count - 0.55 * down**0.4 - 0.3 * sag)[:, None] * UP)
    start[0], end[0] = 0.86 * tree.height * UP, tree.height * UP
    width = (0.1 * tree.crown_radius + 0.36 * length) * (100 / count) ** 0.36 * np.where(number > 0, 1, 0.6)
    shade = (0.55 + 0.33 * _Y) * (1.05 - 0.42 * down + 0.2 * tone)[:, None] + 0.25 * (1 - down[:, None]) ** 4
    cards = _vertices(
        _between(start, end), shade.clip(0, 1), _unit(outward + 0.55 * UP)[:, None], _unit(end - start)[:, None],
        width[:, None] * _X, 0, _sprite_uv(tree.sprite),
    )  # fmt: skip
    return cards, (0.5 * (start + end))[:: max(count // 56, 1)]


def _herb(sprite: Sprite, height: float, count: int) -> Floats:
    """A fern's fronds spread from its middle. Tufts stand about within half a metre of theirs."""
    number, (jitter, stretch, lean) = np.arange(count), _random(3, count, 4, sprite)
    outward, tall = _outward(number * _GOLDEN_ANGLE + jitter), (height * (0.6 + 0.6 * stretch))[:, None]
    if sprite == Sprite.FERN:
        start, end, width = 0.04 * outward, tall * (outward * (0.6 + 0.6 * lean[:, None]) + 0.75 * UP), 0.3 * tall
    else:
        start = outward * 0.62 * np.sqrt((number[:, None] + 0.5) / count) - 0.06 * UP
        end, width = start + tall * (UP + 0.5 * lean[:, None] * outward), tall * 0 + 0.55 / count**0.25
    normal = _unit(UP + 0.35 * outward)[:, None]
    axis = _unit(end - start)[:, None]
    return _vertices(_between(start, end), 0.88 + 0.2 * _Y, normal, axis, width * _X, 0, _sprite_uv(sprite))


def _boulder(build: Build, others: int) -> Floats:
    """A ball with flat faces cut off it, sunk to its waist. It takes the place of a trunk, and `others` are unused."""
    rise, turn = np.linspace(-0.65, 1, build.rings)[:, None], np.linspace(0, 1, build.sides + 1)
    rise = np.sin(rise * np.pi / 2)
    ball = _outward(2 * np.pi * turn + 0.7 * rise) * np.sqrt(1 - rise**2)[..., None] + rise[..., None] * UP
    *ways, depths = _random(4, 16, 5)
    faces = _unit(np.array(ways).T - 0.5)
    reaches = (0.62 + 0.3 * depths) / np.maximum(ball @ faces.T, 0.01)
    position = 1.3 * ball * np.minimum(reaches.min(axis=-1), 1)[..., None] * (1.15, 0.9, 0.85) + 0.25 * UP
    normal = _unit(0.5 * ball + faces[reaches.argmin(axis=-1)])
    shade = np.interp(position[..., 2], (-0.2, 0.6), (0.6, 1.0))
    stone = _vertices(position, shade, normal, UP, 0, 0, (turn, 2 * np.arcsin(rise)))
    return np.vstack([stone, _vertices(np.zeros((others, 3)), 0, (1, 0, 0), UP, 0, 0, (0, 0))])


def tree_meshes(build: Build) -> Floats:
    """[kind, vertex, 16]."""
    meshes = []
    for label, tree in enumerate(TREES):
        cards, ends = (_crown if tree.lobes else _spire)(tree, build.cards, label)
        meshes.append(np.vstack([_trunk(tree, build), _limbs(tree, ends[::-1], build.limbs), cards]))
    return np.array([*meshes, _boulder(build, 4 * (build.limbs + build.cards))])


def herb_meshes(build: Build) -> Floats:
    return np.array([_herb(sprite, height, build.cards) for sprite, height in HERBS])


def quad_indices(count: int, first: int = 0) -> NDArray[np.uint16]:
    return (first + 4 * np.arange(count)[:, None] + (0, 1, 2, 2, 1, 3)).astype(np.uint16).ravel()


def mesh_indices(build: Build) -> tuple[NDArray[np.uint16], NDArray[np.uint16]]:
    """The triangles of the wood, and those of the foliage."""
    row = build.sides + 1
    corners = (np.arange(max(build.rings - 1, 0))[:, None] * row + np.arange(build.sides)).reshape(-1, 1)
    trunk, first = (corners + np.array((0, 1, row, row, 1, row + 1))).astype(np.uint16).ravel(), build.rings * row
    return np.append(trunk, quad_indices(build.limbs, first)), quad_indices(build.cards, first + 4 * build.limbs)
