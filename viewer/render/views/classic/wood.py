"""A wood of flat sprites, as in The Forest (Graham Relf).

Trees stand on several grids, each twice as coarse as the last and seen from twice as far. So the wood is dense nearby
and thins out with distance, and each grid costs the same. A cell holds one tree at most, and a block is 8 x 8 cells.
"""

import math
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import Cache, cached
from viewer.gl.gpu import SCREEN, texture_of
from viewer.render.frame import Frame
from viewer.render.plants.shapes import quad_indices
from viewer.render.terrain import Terrain
from viewer.render.views.classic import sprites
from viewer.worlds.hashing import make_key

_CELL_METRES = 8 * 2.0 ** np.arange(4)  # Of each grid.
_RANGE_CELLS = (50, 58, 72)  # How far a grid is seen, by Tier.
_BLOCK = 8
_STRIDE_METRES = 32  # The blocks in range are listed again when the camera has moved about this far.
_PATTERN_BLOCKS = 512  # Along each axis, before a grid's random numbers repeat.
_TREE_METRES = 26  # No part of a tree is further than this from its foot.
_LEAN_METRES = (4, 60)  # Between these heights of the eye, the sprites begin to lean back to face it.
_LABEL = 1

_AROUND = math.ceil(max(_RANGE_CELLS) / _BLOCK) + 1
_NEARBY = np.indices((2 * _AROUND + 1,) * 2).reshape(2, -1) - _AROUND
_MOST_BLOCKS = len(_CELL_METRES) * _NEARBY.shape[1]
_SIZES = [(sprite.width, sprite.height, sprite.top) for sprite in sprites.SPRITES]


@cached(2)
def _blocks_round(
    x: float, y: float, metre: float, period: float, range_cells: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The blocks in range of anywhere within _STRIDE_METRES of a point, near ones first and measured from it.

    Returns rows as `blocks_in_view` does, and for each its middle and the radius that holds its trees.
    """
    cell = _CELL_METRES[:, None] * metre
    side = _BLOCK * cell
    column, row = np.floor(x / side) + _NEARBY[0], np.floor(y / side) + _NEARBY[1]
    distance = np.hypot((column + 0.5) * side - x, (row + 0.5) * side - y)
    near = distance - side * math.sqrt(0.5) - _STRIDE_METRES * metre < range_cells * cell
    order = np.argsort(distance[near], kind="stable")
    grid, column, row = np.nonzero(near)[0][order], column[near][order], row[near][order]
    side = side[grid, 0]
    repeat = np.clip(period / side, 1, _PATTERN_BLOCKS)
    pattern = column % repeat + _PATTERN_BLOCKS * (row % repeat + _PATTERN_BLOCKS * grid)
    rows = np.column_stack([column * side - x, row * side - y, side / _BLOCK, pattern])
    radius = side * math.sqrt(0.5) + (_TREE_METRES + _STRIDE_METRES) * metre
    return rows, np.column_stack([rows[:, :2] + side[:, None] / 2, radius])


def blocks_in_view(frame: Frame) -> NDArray[np.float32]:
    """Rows of a block's corner from `frame.cell`, its cells' side and its place in the pattern. Near ones are first."""
    world, camera, stride = frame.world, frame.camera, _STRIDE_METRES * frame.world.metre
    x, y = round(camera.x / stride) * stride, round(camera.y / stride) * stride
    rows, discs = _blocks_round(x, y, world.metre, world.period or math.inf, _RANGE_CELLS[frame.quality.tier])
    if frame.half_span < math.pi / 2:
        heading = math.radians(camera.heading % 360)
        left, right = heading - frame.half_span, heading + frame.half_span
        inward = discs.dot(((math.cos(left), -math.cos(right)), (-math.sin(left), math.sin(right)), (1, 1))) > 0
        rows = rows.compress(inward[:, 0] & inward[:, 1], axis=0)
    return (rows + np.array((x - frame.cell[0], y - frame.cell[1], 0, 0))).astype(np.float32)


def _lean(frame: Frame) -> float:
    """In radians. Upright sprites would be edge on from above."""
    low, high = _LEAN_METRES
    height = min(max((frame.clearance / frame.world.metre - low) / (high - low), 0), 1)
    return math.radians(max(-frame.camera.pitch, 0)) * height


class Wood:
    """One pass finds the tree of each cell in view, and a second draws them. Nothing is kept between frames."""

    def __init__(self, terrain: Terrain) -> None:
        self._terrain, gpu = terrain, terrain.gpu
        self._atlas = gpu.upload(sprites.atlas())
        self._blocks = gpu.texture((1, _MOST_BLOCKS), 4, "f4")
        self._trees = gpu.target((_BLOCK**2, _MOST_BLOCKS), 4, "f4")
        self._indices = gpu.ctx.buffer(quad_indices(_BLOCK**2))
        self._deep: Cache[moderngl.Framebuffer] = Cache()
        self._count = 0

    def place(self, frame: Frame, inputs: dict[str, Any]) -> None:
        """`inputs` are those of render/views/classic/sight.glsl and relief.glsl."""
        blocks = blocks_in_view(frame)
        self._count = len(blocks)
        self._blocks.write(blocks, viewport=(0, 0, 1, self._count))
        self._trees.viewport = (0, 0, _BLOCK**2, self._count)
        defines = {"BLOCK": _BLOCK, "PATTERN_BLOCKS": _PATTERN_BLOCKS}
        program = self._terrain.shader.program(frame.world, SCREEN, "render/views/classic/wood_place.frag", **defines)
        program.set(
            blocks=self._blocks, woodKey=make_key(frame.world.seed, _LABEL), treeReach=_TREE_METRES * frame.world.metre,
            rangeCells=_RANGE_CELLS[frame.quality.tier], **inputs,
        ).cover(self._trees)  # fmt: skip

    def draw(self, frame: Frame, canvas: moderngl.Framebuffer, visible: moderngl.Framebuffer) -> None:
        """Over the ground, against the depths of `Terrain.visibility`."""
        gpu, ctx = self._terrain.gpu, self._terrain.gpu.ctx
        heading, lean = math.radians(frame.camera.heading % 360), _lean(frame)
        program = gpu.program(
            "render/views/classic/wood.vert", "render/views/classic/wood.frag", KINDS=len(_SIZES),
            SPRITE_WIDTH=sprites.WIDTH, SPRITE_HEIGHT=sprites.HEIGHT, SPRITE_LEVELS=sprites.LEVELS,
        ).set(
            trees=texture_of(self._trees), atlas=self._atlas, spriteSizes=_SIZES,
            bearing=(math.sin(heading), math.cos(heading)), lean=(math.sin(lean), math.cos(lean)),
        )  # fmt: skip
        self._deep.get((canvas, visible), lambda: ctx.framebuffer(texture_of(canvas), visible.depth_attachment)).use()
        ctx.enable_only(moderngl.DEPTH_TEST)
        ctx.depth_func = "<"
        program.array(indices=self._indices).render(moderngl.TRIANGLES, instances=self._count)
        ctx.enable_only(moderngl.NOTHING)
