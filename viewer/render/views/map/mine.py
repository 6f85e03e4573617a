"""The plan of the mines: galleries, rock and shafts."""

import math

import moderngl
import numpy as np

from viewer.gl.gpu import SCREEN, Gpu
from viewer.render.views.map.marks import GROUNDS, INKS
from viewer.render.views.map.sheet import Sheet
from viewer.worlds.capabilities import Mines

_PLOT = 16  # Cells along a side of the squares by which the plan follows the view.
SURVEYED_PLOTS = 6
"""Finding shafts is slow, so the plan ends this many plots beyond the one at the map's centre."""


class MinePlan:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._held: tuple[Mines, range, range] | None = None
        self._cells: moderngl.Texture | None = None

    def draw(self, sheet: Sheet, target: moderngl.Framebuffer) -> None:
        assert sheet.world.scenery is not None
        mines = sheet.world.scenery.mines
        side = _PLOT * mines.cell_size
        columns, rows = (_surveyed(sheet, axis, side, mines.cell_size) for axis in (0, 1))
        if self._held != (mines, columns, rows):
            self._held = (mines, columns, rows)
            box = (columns.start * _PLOT, rows.start * _PLOT, columns.stop * _PLOT, rows.stop * _PLOT)
            is_open, shafts = mines.cells(box)
            self._cells = self._gpu.upload(is_open.astype(np.uint8) + shafts)
        self._gpu.program(SCREEN, "render/views/map/mine.frag", **GROUNDS, **INKS).set(
            cells=self._cells, tileCorner=sheet.tile[:2], cellPixels=mines.cell_size / sheet.pixel, point=sheet.point,
            pictureCentre=(sheet.size[0] / 2, sheet.size[1] / 2),
            centreCell=tuple((c - plots[0] * side) / mines.cell_size + 0.5
                             for c, plots in zip(sheet.centre, (columns, rows), strict=True)),
        ).cover(target)  # fmt: skip


def _surveyed(sheet: Sheet, axis: int, side: int, cell_size: int) -> range:
    seen, middle = sheet.steps(axis, side, 2 * cell_size), math.floor(sheet.centre[axis] / side)
    return range(max(seen.start, middle - SURVEYED_PLOTS), min(seen.stop, middle + SURVEYED_PLOTS + 1))
