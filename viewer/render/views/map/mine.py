"""The plan of the mines: galleries, rock and shafts."""

import math

import moderngl
import numpy as np

from viewer.caching import Cache
from viewer.gl.gpu import SCREEN, Gpu
from viewer.render.heights.world_shader import GROUNDS
from viewer.render.views.map.marks import INKS
from viewer.render.views.map.sheet import Sheet
from viewer.worlds.capabilities import Mines

_PLOT = 16  # Cells along a side of the squares by which the plan follows the view.
SURVEYED_PLOTS = 6
"""Finding shafts is slow, so the plan ends this many plots beyond the one at the map's centre."""


class MinePlan:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._cells: Cache[moderngl.Texture] = Cache()

    def draw(self, sheet: Sheet, target: moderngl.Framebuffer) -> None:
        mines = sheet.world.mines
        assert mines
        side = _PLOT * mines.cell_size
        columns, rows = (_surveyed(sheet, axis, side, mines.cell_size) for axis in (0, 1))
        cells = self._cells.get((sheet.world, columns, rows), lambda: self._upload(mines, columns, rows))
        self._gpu.program(SCREEN, "render/views/map/mine.frag", **GROUNDS, **INKS).set(
            cells=cells, tileCorner=sheet.tile[:2], cellPixels=mines.cell_size / sheet.pixel, point=sheet.point,
            pictureCentre=(sheet.size[0] / 2, sheet.size[1] / 2),
            centreCell=tuple((c - plots[0] * side) / mines.cell_size + 0.5
                             for c, plots in zip(sheet.centre, (columns, rows), strict=True)),
        ).cover(target)  # fmt: skip

    def _upload(self, mines: Mines, columns: range, rows: range) -> moderngl.Texture:
        is_open, shafts = mines.cells(
            (columns.start * _PLOT, rows.start * _PLOT, columns.stop * _PLOT, rows.stop * _PLOT)
        )
        return self._gpu.upload(is_open.astype(np.uint8) + shafts)


def _surveyed(sheet: Sheet, axis: int, side: int, cell_size: int) -> range:
    seen, middle = sheet.steps(axis, side, 2 * cell_size), math.floor(sheet.centre[axis] / side)
    return range(max(seen.start, middle - SURVEYED_PLOTS), min(seen.stop, middle + SURVEYED_PLOTS + 1))
