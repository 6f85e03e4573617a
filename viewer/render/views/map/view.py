"""Prints the map's layers in order."""

from typing import Any

import moderngl

from viewer.caching import Cache
from viewer.render.frame import Tile
from viewer.render.terrain import Terrain
from viewer.render.views import Picture
from viewer.render.views.map import overlay
from viewer.render.views.map.contour_labels import contour_labels
from viewer.render.views.map.legend import Card
from viewer.render.views.map.marks import Pen
from viewer.render.views.map.mine import MinePlan
from viewer.render.views.map.relief import Relief
from viewer.render.views.map.sheet import Sheet
from viewer.render.views.map.symbols import draw_symbols, shows_symbols
from viewer.scene import Scene

_OVER: Any = (moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA, moderngl.ZERO, moderngl.ONE)
"""The usual blend, except that the picture stays opaque."""


class MapView:
    def __init__(self, terrain: Terrain) -> None:
        self._gpu = terrain.gpu
        self._relief = Relief(terrain)
        self._mine = MinePlan(terrain.gpu)
        self._pen = Pen(terrain.gpu)
        self._target: Cache[moderngl.Framebuffer] = Cache()

    def paint(self, scene: Scene, tile: Tile, scale: float) -> Picture:
        """Always at full resolution: thin lines and small letters would not survive being enlarged."""
        ctx, pen, sheet = self._gpu.ctx, self._pen, Sheet(scene, tile)
        target = self._target.get(tile[2:], lambda: self._gpu.target(tile[2:], smooth=True))
        symbols = shows_symbols(sheet) and not scene.underground

        ctx.enable_only(moderngl.NOTHING)
        if scene.underground:
            self._mine.draw(sheet, target)
        else:
            self._relief.draw(sheet, target, paths=symbols)

        ctx.enable_only(moderngl.BLEND)
        ctx.blend_func = _OVER
        pen.marks(target, tile, overlay.grid(sheet))
        if symbols:
            draw_symbols(sheet, pen, target)
        pen.texts(target, tile, contour_labels(sheet))
        card = Card(sheet)
        (ticks, figures), (arrow, letter) = overlay.grid_figures(sheet, card.left), overlay.north(sheet)
        pen.marks(target, tile, [*ticks, *overlay.camera(sheet), *arrow, *card.marks])
        pen.texts(target, tile, [*figures, *letter, *card.texts])
        ctx.blend_func = _OVER[:2]
        ctx.enable_only(moderngl.NOTHING)
        return Picture(target)
