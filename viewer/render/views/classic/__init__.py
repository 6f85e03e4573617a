"""The classic look: each world as its original program showed it, on a small screen that is then enlarged."""

from collections.abc import Callable
from dataclasses import replace

import moderngl

from viewer.caching import Cache
from viewer.render.frame import Frame, Tile
from viewer.render.quality import classic_quality
from viewer.render.steps import Steps
from viewer.render.terrain import Terrain
from viewer.render.views import Picture
from viewer.render.views.classic.bands import Bands
from viewer.render.views.classic.flat import MapColours, Threshold
from viewer.render.views.classic.mars import Mars
from viewer.render.views.classic.screen import Screen, Style
from viewer.render.views.classic.tiles import Tiles
from viewer.scene import Scene, scene_key, world_of

STYLES: dict[str, Callable[[Terrain], Style]] = {
    "tiles": Tiles, "map": MapColours, "mars": Mars, "threshold": Threshold, "bands": Bands,
}  # fmt: skip
"""By the name in `World.classic_look`."""


class ClassicView:
    """Always paints the whole screen, so the tiles of a poster are parts of one picture."""

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._styles: Cache[Style] = Cache(len(STYLES))
        self._canvas: Cache[moderngl.Framebuffer] = Cache()
        self._painted: Cache[None] = Cache()

    def paint(self, scene: Scene, tile: Tile, scale: float) -> Steps[Picture]:
        name = world_of(scene).classic_look
        style = self._styles.get(name, lambda: STYLES[name](self._terrain))
        screen = Screen.fitting(scene, style.resolution, scale)
        canvas = self._canvas.get(screen.size, lambda: self._terrain.gpu.target(screen.size, smooth=True))
        key = (scene_key(scene), screen.size)
        if key not in self._painted or tile[:2] == (0, 0):
            self._painted.clear()
            small = replace(scene, width=screen.size[0], height=screen.size[1])
            frame = Frame(small, classic_quality(small))
            self._terrain.begin(frame)
            yield from style.paint(frame, canvas)
            self._painted.put(key, None)
        return Picture(canvas, screen.region(tile), crisp=True)
