"""Lander's screen: a patch of flat-coloured tiles against black, painted from the back."""

import moderngl

from viewer.render.frame import Frame
from viewer.render.terrain import Terrain
from viewer.render.views.classic.patch import Patch
from viewer.worlds.lander import MID_ALTITUDE, TILE


class Tiles:
    """For a world whose GLSL has the game's fixed-point `seaBedAltitude`. Both renderers give this picture."""

    resolution = (320, 256)

    def __init__(self, terrain: Terrain) -> None:
        self._shader = terrain.shader
        self._tiles = terrain.gpu.ctx.buffer(reserve=12, dynamic=True)

    def paint(self, frame: Frame, canvas: moderngl.Framebuffer) -> None:
        patch = Patch(frame)
        tiles = patch.tiles()
        self._tiles.orphan(tiles.nbytes)
        self._tiles.write(tiles.tobytes())
        program = self._shader.program(frame.world, "render/views/classic/tiles.vert", "render/views/classic/tiles.frag").set(
            projection=[tuple(row) for row in patch.projection()], patchCentre=tuple(patch.centre),
            baseHeight=patch.base_height, stretch=patch.exaggeration,
            seaAltitude=MID_ALTITUDE - round(patch.sea_level * TILE),
        )  # fmt: skip
        canvas.use()
        canvas.clear(alpha=1.0)
        program.array((self._tiles, "3i /i", "tile")).render(moderngl.TRIANGLE_STRIP, 4, instances=len(tiles))
