"""Lander's screen: a patch of flat-coloured tiles against black, painted from the back."""

import math

import moderngl

from viewer.render.frame import Frame, wrap
from viewer.render.steps import Steps
from viewer.render.terrain import Terrain
from viewer.render.views.classic.patch import Patch
from viewer.worlds.lander import MID_ALTITUDE, TILE

_SHADERS = "render/views/classic/tiles.vert", "render/views/classic/tiles.frag"


class Tiles:
    """Both renderers give this picture."""

    resolution = (320, 256)

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._tiles = terrain.gpu.ctx.buffer(reserve=12, dynamic=True)

    def paint(self, frame: Frame, canvas: moderngl.Framebuffer) -> Steps[None]:
        patch = Patch(frame)
        tiles = patch.tiles()
        self._tiles.orphan(tiles.nbytes)
        self._tiles.write(tiles.tobytes())
        heights = (yield from self._terrain.heights(frame)).inputs if frame.world.levels else {}
        program = self._terrain.shader.program(frame.world, *_SHADERS).set(
            projection=[tuple(row) for row in patch.projection()], patchCentre=tuple(patch.centre),
            baseHeight=patch.base_height, stretch=patch.exaggeration, seaHeight=patch.sea_level,
            seaAltitude=wrap(MID_ALTITUDE - round(patch.sea_level * TILE)), tileLevel=round(math.log2(patch.tile_size)),
            originCell=tuple(wrap(math.floor(v * patch.tile_size)) for v in patch.origin), **heights,
        )  # fmt: skip
        canvas.use()
        canvas.clear(alpha=1.0)
        program.array((self._tiles, "3i /i", "tile")).render(moderngl.TRIANGLE_STRIP, 4, instances=len(tiles))
