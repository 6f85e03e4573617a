"""Tools for making small meshes in code, in metres.

A vertex is a position, a normal, a colour, a Finish, and how far it follows the ground's shape (0 to 1).
"""

from enum import IntEnum
from typing import Any

import moderngl
import numpy as np

from viewer.gl.gpu import Program
from viewer.render.shading.daylight import linear
from viewer.worlds.base import Floats
from viewer.worlds.ground import Colour
from viewer.worlds.hashing import make_key, uniform

STONE, TIMBER = (128, 124, 114), (108, 86, 62)


class Finish(IntEnum):
    """Twin of render/props/finishes.glsl."""

    PLAIN = 0
    STONE = 1
    TURF = 2
    WATER = 3
    WALL = 4
    ROOF = 5
    GLOWING = 6


class Model:
    """A mesh on the GPU, and the rows that place its copies. `layout` is their format and attribute names."""

    def __init__(self, ctx: moderngl.Context, parts: list[Floats], *layout: str) -> None:
        vertices, indices = np.unique(np.vstack(parts).astype(np.float32), axis=0, return_inverse=True)
        self._indices, self._rows = ctx.buffer(indices.astype(np.uint16)), ctx.buffer(reserve=64, dynamic=True)
        mesh = ctx.buffer(vertices), "3f 3f 3f 2f", "vertex", "vertexNormal", "vertexColour", "traits"
        self._content = mesh, (self._rows, *layout)
        self._count = 0

    def place(self, rows: Floats) -> None:
        self._count = fill(self._rows, rows)

    def draw(self, program: Program) -> None:
        if self._count:
            program.array(*self._content, indices=self._indices).render(instances=self._count)


def fill(buffer: moderngl.Buffer, rows: Floats) -> int:
    """Replace a buffer's contents. Returns how many rows it holds."""
    if len(rows):
        buffer.orphan(rows.size * 4)
        buffer.write(np.ascontiguousarray(rows, np.float32))
    return len(rows)


def surface(grid: Any, colour: Colour, finish: Finish = Finish.PLAIN, drape: Any = 0.0, smooth: float = 0.0) -> Floats:
    """Triangles over a grid of points [row, column], which face you when columns run right and rows run up."""
    grid = np.asarray(grid, np.float64)
    rows, columns, _ = grid.shape
    first = (np.arange(rows - 1)[:, None] * columns + np.arange(columns - 1)).reshape(-1, 1)
    corners = (first + np.array((0, 1, columns, columns, 1, columns + 1))).reshape(-1, 3)
    points = grid.reshape(-1, 3)
    faces = np.cross(points[corners[:, 1]] - points[corners[:, 0]], points[corners[:, 2]] - points[corners[:, 0]])
    areas = np.linalg.norm(faces, axis=1)
    corners, faces = corners[areas > 1e-9], faces[areas > 1e-9] / areas[areas > 1e-9, None]
    same = np.unique(points.round(5) + 0.0, axis=0, return_inverse=True)[1].ravel()[corners]
    shared = np.zeros_like(points)
    np.add.at(shared, same, faces[:, None])
    normals = smooth * shared[same] / 5 + (1 - smooth) * faces[:, None]
    vertices = np.empty((corners.size, 11))
    vertices[:, :3], vertices[:, 3:6] = points[corners.ravel()], normals.reshape(-1, 3)
    vertices[:, 6:9], vertices[:, 9] = linear(colour), finish
    vertices[:, 10] = np.broadcast_to(np.reshape(drape, (-1, 1)), (rows, columns)).ravel()[corners.ravel()]
    return vertices


def lathe(outline: Any, sides: int, rough: float = 0.0, label: int = 0) -> Floats:
    """A grid from (radius, z) pairs turned about the z axis, with lumps."""
    radius, z = np.array(outline, np.float64).T[..., None]
    lumps = uniform(2 * len(z) * sides, make_key(label, sides)).reshape(2, -1, sides) - 0.5
    angle = (np.arange(sides) + 0.5) * 2 * np.pi / sides
    z, radius = z + 0.5 * rough * radius * lumps[1], radius * (1 + rough * lumps[0])
    grid = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)
    return np.concatenate([grid, grid[:, :1]], axis=1)


def laid(grid: Floats, start: Any, end: Any) -> Floats:
    """Lay a grid's z axis, from 0 to 1, between two points."""
    axis = np.subtract(end, start)
    side = np.cross(axis, (0, 0, 1) if axis[0] or axis[1] else (0, 1, 0))
    side, other = side / np.linalg.norm(side), np.cross(axis, side)
    return start + grid @ np.array([side, other / np.linalg.norm(other), axis])


def beam(start: Any, end: Any, radius: float, colour: Colour = TIMBER, drape: Any = (0, 0), tip: float = 1) -> Floats:
    grid = lathe([(0, 0), (radius, 0), (radius * tip, 1), (0, 1)], 4)
    return surface(laid(grid, start, end), colour, drape=np.repeat(drape, 2))


def rock(place: Any, size: float, label: int, sides: int = 5, drape: float = 1) -> Floats:
    outline = [(0.7, -0.9), (1, 0.05), (0.65, 0.62), (0, 0.78)]
    if sides > 6:
        outline = [(0.6, -1), (0.98, -0.3), (1, 0.3), (0.85, 0.75), (0.5, 1.05), (0, 1.12)]
    return surface(place + size * lathe(outline, sides, 0.36, label) * (1, 0.8, 1), STONE, Finish.STONE, drape, 0.55)
