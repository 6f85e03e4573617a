"""Turns a Scene into pixels. The window and the headless commands both draw through this."""

from collections.abc import Callable, Iterator

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import Cache
from viewer.errors import UserError
from viewer.gl.gpu import SCREEN, Gpu, read, texture_of
from viewer.render.frame import Frame, Tile
from viewer.render.terrain import Terrain
from viewer.render.views import View
from viewer.render.views.natural import NaturalView
from viewer.scene import Scene

_TILE_LIMIT = 2048


def _view_class(scene: Scene) -> Callable[[Terrain], View]:
    """Most runs need only the natural look, so the others are imported when first asked for."""
    if scene.renderer == "map":
        from viewer.render.views.map import MapView

        return MapView
    if scene.underground:
        from viewer.render.views.mine import MineView

        return MineView
    if scene.look == "classic":
        from viewer.render.views.classic import ClassicView

        return ClassicView
    return NaturalView


class Renderer:
    def __init__(self, gpu: Gpu, tile_limit: int = _TILE_LIMIT) -> None:
        self.gpu = gpu
        self.terrain = Terrain(gpu)
        self._tile_limit = min(tile_limit, gpu.max_size // 2)  # Half, to leave room for supersampling.
        self._views: Cache[View] = Cache(4)

    def draw(self, scene: Scene, target: moderngl.Framebuffer, scale: float = 1.0, tile: Tile | None = None) -> None:
        """Fill the target's viewport with the picture, or with one tile of it. This never waits for the GPU.

        A `scale` below 1 draws fewer pixels and enlarges them.
        """
        self.gpu.ctx.gc()
        kind = _view_class(scene)
        tile = tile or (0, 0, scene.width, scene.height)
        scale = min(scale, self.gpu.max_size / 2 / max(tile[2:]))
        picture = self._views.get(kind, lambda: kind(self.terrain)).paint(scene, tile, scale)
        self.gpu.ctx.enable_only(moderngl.NOTHING)
        if target.glo and picture.target.size == target.size and picture.region == (0, 0, 1, 1):
            self.gpu.ctx.copy_framebuffer(target, picture.target)
        else:
            program = self.gpu.program(SCREEN, "render/present.frag", CRISP=picture.crisp)
            program.set(picture=texture_of(picture.target), region=picture.region).cover(target)

    def image(self, scene: Scene) -> NDArray[np.uint8]:
        """The picture as RGB [row, column, channel], row 0 at the top. Large ones are drawn in tiles."""
        image = np.empty((scene.height, scene.width, 3), np.uint8)
        for tile, place in self._tiles(scene):
            target = self.gpu.target(tile[2:])
            self.draw(scene, target, tile=tile)
            image[place] = read(target, 3)
        return image

    def depth(self, scene: Scene) -> NDArray[np.float32]:
        """The distance along each pixel's ray to land or water, and infinity for sky."""
        if scene.renderer == "map" or scene.underground:
            raise UserError("only a view of the landscape has a depth. Use --renderer mesh or voxel, above ground.")
        depth = np.empty((scene.height, scene.width), np.float32)
        for tile, place in self._tiles(scene):
            self.gpu.ctx.gc()
            depth[place] = self.terrain.distances(Frame(scene, (scene.width, scene.height), tile))
        return depth

    def _tiles(self, scene: Scene) -> Iterator[tuple[Tile, tuple[slice, slice]]]:
        """Each tile with its place in an array whose row 0 is at the top."""
        for bottom in range(0, scene.height, self._tile_limit):
            for left in range(0, scene.width, self._tile_limit):
                width, height = min(self._tile_limit, scene.width - left), min(self._tile_limit, scene.height - bottom)
                top = scene.height - bottom - height
                yield (left, bottom, width, height), (slice(top, top + height), slice(left, left + width))
