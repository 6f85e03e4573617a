"""Prints the map's layers in order."""

import math
import time
from itertools import chain
from typing import Any

import moderngl

from viewer.caching import Cache
from viewer.render.frame import Tile
from viewer.render.steps import Steps
from viewer.render.terrain import Terrain
from viewer.render.views import Picture
from viewer.render.views.map import overlay
from viewer.render.views.map.contour_labels import ContourLabels
from viewer.render.views.map.legend import Card
from viewer.render.views.map.marks import Mark, Pen, Text
from viewer.render.views.map.mine import MinePlan
from viewer.render.views.map.relief import Relief
from viewer.render.views.map.sheet import Sheet
from viewer.render.views.map.symbols import Symbols, shows_symbols
from viewer.scene import Scene

_OVER: Any = (moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA, moderngl.ZERO, moderngl.ONE)
"""The usual blend, except that the picture stays opaque."""
_LIVE_SECONDS = 0.002  # A frame in flight begins no new piece of work after this long.


class MapView:
    """Whatever is slow to make is kept: blocks of ground, symbols, contour labels and lettering. `_prepare` makes what
    is missing, and `_print` uses what there is."""

    def __init__(self, terrain: Terrain) -> None:
        self._gpu = terrain.gpu
        self._relief = Relief(terrain)
        self._mine = MinePlan(terrain.gpu)
        self._symbols = Symbols()
        self._labels = ContourLabels()
        self._pen = Pen(terrain.gpu)
        self._card: Cache[Card] = Cache()
        self._target: Cache[moderngl.Framebuffer] = Cache()

    def paint(self, scene: Scene, tile: Tile, scale: float) -> Steps[Picture]:
        """Always at full resolution: thin lines and small letters would not survive being enlarged."""
        sheet = Sheet(scene, tile)
        furniture = self._furniture(sheet)
        yield from self._prepare(sheet, furniture[1])
        return self._print(sheet, *furniture)

    def _furniture(self, sheet: Sheet) -> tuple[list[Mark], list[Text]]:
        """What is printed over the map: grid figures, the camera, the arrow to north and the card."""
        scene = sheet.scene
        subject = (sheet.world, sheet.size, scene.map_span, scene.sea_level, scene.objects, scene.underground)
        card = self._card.get(subject, lambda: Card(sheet))
        (ticks, figures), (arrow, letter) = overlay.grid_figures(sheet, card.left), overlay.north(sheet)
        return [*ticks, *overlay.camera(sheet), *arrow, *card.marks], [*figures, *letter, *card.texts]

    def _prepare(self, sheet: Sheet, texts: list[Text]) -> Steps[None]:
        self._gpu.ctx.enable_only(moderngl.NOTHING)
        yield from self._pen.prepare(texts)
        if sheet.scene.underground:
            return
        yield from self._relief.prepare(sheet, paths=shows_symbols(sheet))
        if shows_symbols(sheet):
            yield from self._symbols.prepare(sheet)
        yield from self._labels.prepare(sheet)
        yield from self._pen.prepare(self._labels.texts(sheet))

    def _print(self, sheet: Sheet, marks: list[Mark], texts: list[Text]) -> Picture:
        ctx, pen, tile, underground = self._gpu.ctx, self._pen, sheet.tile, sheet.scene.underground
        target = self._target.get(tile[2:], lambda: self._gpu.target(tile[2:], smooth=True))
        symbols = shows_symbols(sheet) and not underground

        ctx.enable_only(moderngl.NOTHING)
        if underground:
            self._mine.draw(sheet, target)
        else:
            self._relief.draw(sheet, target, paths=symbols)

        ctx.enable_only(moderngl.BLEND)
        ctx.blend_func = _OVER
        pen.marks(target, tile, overlay.grid(sheet))
        if symbols:
            self._symbols.draw(sheet, pen, target)
        if not underground:
            pen.texts(target, tile, self._labels.texts(sheet))
        pen.marks(target, tile, marks)
        pen.texts(target, tile, texts)
        ctx.blend_func = _OVER[:2]
        ctx.enable_only(moderngl.NOTHING)
        return Picture(target)


class LiveMapView(MapView):
    """For panning and zooming. Each frame makes only a little, and coarser ground stands in for what is not ready."""

    def __init__(self, terrain: Terrain) -> None:
        super().__init__(terrain)
        self._subject: Cache[None] = Cache()

    def paint(self, scene: Scene, tile: Tile, scale: float) -> Steps[Picture]:
        sheet = Sheet(scene, tile)
        furniture = self._furniture(sheet)
        is_new = self._subject.changed(sheet.world)
        deadline = math.inf if is_new else time.perf_counter() + _LIVE_SECONDS
        spare = () if scene.underground else self._relief.prepare_spare(sheet)
        for _ in chain(spare, self._prepare(sheet, furniture[1])):
            if self._gpu.is_software:
                self._gpu.ctx.finish()  # So that the clock counts the drawing too.
            if time.perf_counter() > deadline:
                break
        yield
        return self._print(sheet, *furniture)
