"""The table of the clear sky on the GPU, kept up to date as the sun moves and the camera climbs."""

import moderngl
import numpy as np

from viewer.caching import Cache
from viewer.gl.gpu import Gpu
from viewer.render.frame import Frame
from viewer.render.shading.daylight import SKY_SHAPE, sky_view

_HEIGHT_STEP = 0.02  # In kilometres. So short a climb does not show.


class SkyTable:
    def __init__(self, gpu: Gpu) -> None:
        self._texture = gpu.texture((SKY_SHAPE[1], SKY_SHAPE[0]), 4, "f4", smooth=True)
        self._texels = np.ones((*SKY_SHAPE, 4), np.float32)
        self._held: Cache[None] = Cache()

    def update(self, frame: Frame) -> moderngl.Texture:
        """Returns `skyView` of atmosphere.glsl."""
        altitude = (frame.camera.z - frame.world.sea_level * frame.scene.exaggeration) / frame.steepening
        kilometres = altitude / (1000 * frame.world.metre)
        view = round(kilometres / _HEIGHT_STEP) * _HEIGHT_STEP, frame.scene.sun_elevation
        if self._held.changed(view):
            self._texels[..., :3] = sky_view(*view)
            self._texture.write(self._texels)
        return self._texture
