"""The ground on the map: colours, hill shading, water, contours and paths.

What is costly is worked out once, in square blocks of nodes that are fixed to the world and about a pixel apart.
A frame only interpolates the blocks and draws the lines, so a pan pays for little more than the blocks it uncovers.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import moderngl

from viewer.caching import Cache
from viewer.gl.gpu import SCREEN, texture_of
from viewer.render.frame import wrap
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import LEVEL_COUNT
from viewer.render.heights.world_shader import GROUNDS
from viewer.render.quality import Tier, quality_of
from viewer.render.terrain import Terrain
from viewer.render.views.map.sheet import Sheet
from viewer.render.views.map.subject import has_gaps, sample_spacing, tint_range, typical_slope
from viewer.worlds import World

_NODES = 256  # Along a block's side. Its last row and column are the first of its neighbours.
_SURVEY = _NODES // 2 + 4  # Heights along a side, at twice the nodes' spacing or more, with the spline's border.
_SPARE_BLOCKS = 48
_WIDEST_SPACING = (2.4, 2.0, 1.5)  # Of nodes, in pixels, at each quality.
_LIT_SLOPE = 0.45  # What a typical slope is to the light, so that plains and alps both show their shape.
_ALIASED = 6  # So many levels above its shape_level, a grid beats against a world that repeats.


class _Detail(NamedTuple):
    """With the world, all that decides a block's contents."""

    level: int
    """Of the nodes."""
    survey_level: int
    """Of the heights that they are interpolated from. It follows the line width, so a poster is no more crinkled."""
    samples: int
    """Of the ground type, at each node."""
    paths: bool


class Relief:
    def __init__(self, terrain: Terrain) -> None:
        self._terrain, self._gpu = terrain, terrain.gpu
        self._survey = self._gpu.target((_SURVEY, _SURVEY), 2, "f4")
        self._fractal: HeightCache | None = None
        self._blocks: Cache[moderngl.Framebuffer] = Cache()

    def draw(self, sheet: Sheet, target: moderngl.Framebuffer, paths: bool) -> None:
        world, detail = sheet.world, _detail(sheet, paths)
        spacing = 2.0**detail.level
        columns, rows = (list(_strips(sheet, axis, spacing)) for axis in (0, 1))
        # To and fro, so that the fractal cache moves as little as it can.
        visible = [(column, row) for n, row in enumerate(rows) for column in columns[:: -1 if n % 2 else 1]]
        keys = [(world, detail, column.number, row.number) for column, row in visible]
        self._blocks.limit = len(keys) + _SPARE_BLOCKS
        for key in keys:
            self._blocks.find(key)  # So that no new block pushes out one that is still wanted.
        blocks = [self._blocks.get(key, partial(self._block, sheet, *key[1:])) for key in keys]

        interval = sheet.contour_interval
        program = self._gpu.program(SCREEN, "render/views/map/print.frag", ORIENTEERING=sheet.orienteering, **GROUNDS)
        program.set(
            tileCorner=sheet.tile[:2], nodesPerPixel=sheet.pixel / spacing, pixelSize=sheet.pixel, point=sheet.point,
            seaLevel=sheet.scene.sea_level, deepWater=0.6 * world.relief, interval=interval,
            lineStrength=line_strength(sheet),
        )  # fmt: skip
        for block, (column, row) in zip(blocks, visible, strict=True):
            target.viewport = (column.start, row.start, column.length, row.length)
            program.set(
                shapes=texture_of(block), colours=texture_of(block, 1),
                firstPixel=(column.pixel, row.pixel), firstNode=(column.node, row.node),
            ).cover(target)  # fmt: skip
        target.viewport = (0, 0, *target.size)

    def _block(self, sheet: Sheet, detail: _Detail, column: int, row: int) -> moderngl.Framebuffer:
        gpu = self._gpu
        block = gpu.ctx.framebuffer([gpu.texture((_NODES, _NODES), 4, dtype, True) for dtype in ("f4", "f1")])
        self._fill(block, sheet, detail, (column * (_NODES - 1), row * (_NODES - 1)))
        return block

    def _fill(self, block: moderngl.Framebuffer, sheet: Sheet, detail: _Detail, first: tuple[int, int]) -> None:
        terrain, world, level = self._terrain, sheet.world, detail.survey_level
        shift = level - detail.level
        corner = [(node >> shift) - 1 for node in first]
        x, y = (math.ldexp(node + _SURVEY // 2, level) for node in corner)
        anchor = tuple(wrap(math.floor(math.ldexp(node, detail.level))) for node in first)
        inputs = {**terrain.noise.inputs(world), "anchor": anchor}
        if world.levels:
            # A small cache of our own, which leaves the landscape's as it was for when the map is closed.
            self._fractal = self._fractal or HeightCache(self._gpu, terrain.shader, terrain.painter, terrain.noise, 256)
            top = max(level, min(world.levels.coarsest_level - 1, level + LEVEL_COUNT - 2))
            self._fractal.update(world, x, y, level, top)
            inputs.update(self._fractal.inputs)

        defines = {"SCATTER": _is_aliased(world, level), "GAPS": has_gaps(world)}
        terrain.shader.program(world, SCREEN, "render/views/map/survey.frag", **defines).set(
            firstNode=tuple(map(wrap, corner)), level=level, gapReach=max(sample_spacing(world) / 2, 2.0**level),
            ownSeaLevel=world.sea_level + 1e-4 * world.relief, **inputs,
        ).cover(self._survey)  # fmt: skip
        terrain.shader.program(
            world, SCREEN, "render/views/map/block.frag",
            ORIENTEERING=sheet.orienteering, SAMPLES=detail.samples, PATHS=detail.paths,
            SCATTER=_is_aliased(world, detail.level),
        ).set(
            survey=texture_of(self._survey), surveyLevel=level, firstNode=tuple(map(wrap, first)), level=detail.level,
            surveyOffset=tuple(node % (1 << shift) / (1 << shift) for node in first), tintRange=tint_range(world),
            steepening=_LIT_SLOPE / typical_slope(world), **inputs,
        ).cover(block)  # fmt: skip


def _is_aliased(world: World, level: int) -> bool:
    return world.period is not None and level > world.shape_level + _ALIASED


def line_strength(sheet: Sheet) -> float:
    """1, falling to 0 as the map grows so wide that whole hills are no larger than the gaps between contours."""
    hill = sheet.world.relief / typical_slope(sheet.world) / (sheet.pixel * sheet.point)
    return min(max(hill / 12 - 1, 0.0), 1.0)


def _detail(sheet: Sheet, paths: bool) -> _Detail:
    tier = quality_of(sheet.scene.quality).tier
    level = math.floor(math.log2(sheet.pixel * _WIDEST_SPACING[tier]))
    survey_level = max(math.floor(math.log2(3 * sheet.pixel * sheet.point)), level + 1, sheet.world.shape_level - 1)
    return _Detail(level, survey_level, 4 if tier == Tier.HIGH else 1, paths)


class _Strip(NamedTuple):
    """A column or row of blocks, as it crosses the tile."""

    number: int
    start: int
    length: int
    pixel: int
    """Its first pixel in the whole picture. Nodes are counted from there, so that every tile rounds alike."""
    node: float
    """Where that pixel's centre lies among the block's nodes."""


def _strips(sheet: Sheet, axis: int, spacing: float) -> Iterator[_Strip]:
    side, low = (_NODES - 1) * spacing, sheet.tile[axis]
    for index in sheet.steps(axis, side, sheet.pixel):
        edge, far_edge = (sheet.place_along(axis, n * side) for n in (index, index + 1))
        pixel = math.ceil(edge - 0.5)
        start, end = max(pixel, low), min(math.ceil(far_edge - 0.5), low + sheet.tile[axis + 2])
        if start < end:
            yield _Strip(index, start - low, end - start, pixel, (pixel + 0.5 - edge) * sheet.pixel / spacing)
