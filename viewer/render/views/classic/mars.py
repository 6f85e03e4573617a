"""Clarke's Mars. The voxel renderer gives his painter's picture; the mesh borrows its palette and sky."""

import math
from typing import Any

import moderngl
import numpy as np

from viewer.gl.gpu import SCREEN, texture_of
from viewer.render.frame import Frame
from viewer.render.terrain import Terrain
from viewer.render.views.classic.flat import sight_inputs
from viewer.worlds.plasma import Plasma
from viewer.worlds.plasma.painter import FIRST_LINE, LINE_KNEE, LINES, PALETTE, MarsView, bilinear

_GROUP = 16  # Lines that a pixel can pass over with one look-up.
_TRUE_PITCH = 35.0  # A shear cannot look straight down, so beyond this it eases toward _STEEPEST.
_STEEPEST = 60.0
_WIND = 0.5  # Cells of the sky's map, each second.


def _shear(pitch: float) -> float:
    """How far the horizon is below the middle of the screen, in focal lengths."""
    excess, room = max(abs(pitch) - _TRUE_PITCH, 0), _STEEPEST - _TRUE_PITCH
    return math.tan(math.radians(math.copysign(abs(pitch) - excess + room * math.tanh(excess / room), pitch)))


def mars_view(frame: Frame, world: Plasma) -> MarsView:
    scene, camera, focal = frame.scene, frame.camera, 1 / frame.pixel_angle
    x, y, step = camera.x % world.size, camera.y % world.size, world.step * scene.exaggeration
    # The painter's ground is flat between cells, and so in hollows a little above the world's curved ground.
    lowest = float(bilinear(world.height_map, np.array(x), np.array(y))) * step + world.eye_height / 4
    heading = math.radians(camera.heading % 360)
    sky_cell = world.size / 256 * 4
    return MarsView(
        size=frame.size, eye=(x, y, max(camera.z, lowest)), bearing=(math.sin(heading), math.cos(heading)),
        focal=focal, horizon=frame.size[1] / 2 + focal * _shear(camera.pitch), reach=frame.reach,
        sea_level=frame.sea_level, step=step, fog=scene.fog,
        sky_offset=((camera.x / sky_cell - _WIND * scene.time) % 256, camera.y / sky_cell % 256),
    )  # fmt: skip


class Mars:
    resolution = (320, 200)

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._palette = terrain.gpu.upload(np.pad(PALETTE, ((0, 0), (0, 1)), constant_values=255)[None])
        self._world: Plasma | None = None
        self._maps: dict[str, moderngl.Texture] = {}
        self._tables: list[moderngl.Framebuffer] = []

    def paint(self, frame: Frame, canvas: moderngl.Framebuffer) -> None:
        terrain, gpu, world = self._terrain, self._terrain.gpu, frame.world
        assert isinstance(world, Plasma)
        if world is not self._world:
            self._world, self._maps = world, {
                "heightMap": gpu.upload(world.height_map), "colourMap": gpu.upload(world.colour_map, mipmaps=True),
                "skyMap": gpu.upload(world.sky_map, smooth=True), "palette": self._palette,
            }  # fmt: skip
        view = mars_view(frame, world)
        inputs = {"mapEye": view.eye, "skyOffset": view.sky_offset, **self._maps}
        if frame.scene.renderer == "voxel":
            self._paint_columns(view, inputs, canvas)
        else:
            inputs |= sight_inputs(terrain, frame, terrain.heights(frame))
            gpu.program(SCREEN, "render/views/classic/mars_mesh.frag").set(**inputs).cover(canvas)

    def _paint_columns(self, view: MarsView, inputs: dict[str, Any], canvas: moderngl.Framebuffer) -> None:
        gpu, width = self._terrain.gpu, view.size[0]
        if not self._tables or self._tables[0].width != width:
            self._tables = [gpu.target((width, LINES), 2, "f4"), gpu.target((width, LINES // _GROUP), 1, "f4")]
        lines, crests = self._tables
        inputs = {
            **inputs, "bearing": view.bearing, "screenSize": view.size, "focal": view.focal, "horizon": view.horizon,
            "heightStep": view.step, "lineSpacing": (LINE_KNEE, view.line_growth, FIRST_LINE),
            "lines": texture_of(lines), "crests": texture_of(crests),
        }  # fmt: skip
        for name, target in (("lines", lines), ("crests", crests), ("spans", canvas)):
            program = gpu.program(SCREEN, f"render/views/classic/mars_{name}.frag", LINES=LINES, GROUP=_GROUP)
            program.set(**inputs).cover(target)
