"""The classic look: each world as its original program showed it, on a small screen that is then enlarged."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import moderngl

from viewer.render.frame import Frame, Tile
from viewer.render.terrain import Terrain
from viewer.render.views import Picture
from viewer.render.views.classic.bands import Bands
from viewer.render.views.classic.flat import MapColours, Threshold
from viewer.render.views.classic.mars import Mars
from viewer.render.views.classic.screen import Screen, Style
from viewer.render.views.classic.tiles import Tiles
from viewer.render.views.natural import NaturalView
from viewer.scene import Scene, world_of

STYLES: dict[str, Callable[[Terrain], Style]] = {
    "tiles": Tiles, "map": MapColours, "mars": Mars, "threshold": Threshold, "bands": Bands,
}  # fmt: skip
"""By the name in `World.classic_look`."""


class ClassicView:
    """Always paints the whole screen, so the tiles of a poster are parts of one picture."""

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._styles: dict[str, Style] = {}
        self._canvas: moderngl.Framebuffer | None = None
        self._painted: Scene | None = None

    @cached_property
    def _natural(self) -> NaturalView:
        return NaturalView(self._terrain)

    def paint(self, scene: Scene, tile: Tile, scale: float) -> Picture:
        if scene.debug != "off":
            return self._natural.paint(scene, tile, scale)
        name = world_of(scene).classic_look
        if name not in self._styles:
            self._styles[name] = STYLES[name](self._terrain)
        style = self._styles[name]
        screen = Screen.fitting(scene, style.resolution, scale)
        if self._canvas is None or self._canvas.size != screen.size:
            self._canvas, self._painted = self._terrain.gpu.target(screen.size, smooth=True), None
        if tile[:2] == (0, 0) or scene is not self._painted:
            frame = Frame(replace(scene, width=screen.size[0], height=screen.size[1]), screen.size)
            self._terrain.begin(frame)
            style.paint(frame, self._canvas)
            self._painted = scene
        return Picture(self._canvas, screen.region(tile), crisp=True)
