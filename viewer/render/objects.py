"""Trees, buildings, features and streams, drawn over the shaded ground."""

from typing import Any

import moderngl

from viewer.render.frame import Frame
from viewer.render.object_detail import DETAILS
from viewer.render.plants import PlantPictures, Plants
from viewer.render.props import Props
from viewer.render.shading.shadow_map import ShadowMap
from viewer.render.terrain import Terrain


class Layers:
    """Everything that one quality level keeps."""

    def __init__(self, terrain: Terrain, effects: int) -> None:
        detail = DETAILS[effects]
        self.plants, self.props = Plants(terrain, effects), Props(terrain.gpu, effects)
        self.shadows = ShadowMap(terrain.gpu, detail) if detail.shadow_range else None


class Objects:
    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._pictures = PlantPictures(terrain.gpu)
        self.layers: dict[int, Layers] = {}
        self._effects = -1
        self._frame: Frame | None = None
        self._inputs: dict[str, Any] = {}
        self._shadows: dict[str, Any] = {}

    def shadows(self, frame: Frame) -> dict[str, Any]:
        """Follow the camera. Returns the uniforms of render/shading/shadow_map.glsl: none if this quality has no map."""
        if frame is self._frame:
            return self._shadows
        self._frame, effects = frame, frame.quality.effects
        if effects != self._effects:
            self._effects = effects
            self._pictures.filter(effects)
            if effects not in self.layers:
                self.layers[effects] = Layers(self._terrain, effects)
        layers = self.layers[effects]
        layers.plants.update(frame)
        layers.props.update(frame)
        self._inputs = {**self._pictures.inputs, **layers.props.inputs, "groundNoise": self._terrain.noise.ground}
        self._shadows = layers.shadows.update(frame, self._cast) if layers.shadows else {}
        return self._shadows

    def _cast(self, casting: dict[str, Any]) -> None:
        ctx, layers, inputs = self._terrain.gpu.ctx, self.layers[self._effects], {**self._inputs, **casting}
        ctx.enable_only(moderngl.DEPTH_TEST)
        ctx.depth_func = "<"
        layers.props.draw(inputs, casting=True)
        layers.plants.cast(inputs)
        ctx.enable_only(moderngl.NOTHING)

    def draw(self, frame: Frame, inputs: dict[str, Any], canvas: moderngl.Framebuffer) -> None:
        """`canvas` holds the picture and its depth. `inputs` are `distances` and those of render/shading/surface.glsl."""
        inputs = {**self.shadows(frame), **self._inputs, **inputs}
        ctx, layers = self._terrain.gpu.ctx, self.layers[self._effects]
        canvas.use()
        ctx.enable_only(moderngl.BLEND | moderngl.CULL_FACE)
        ctx.blend_func = moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA, moderngl.ZERO, moderngl.ONE  # type: ignore[assignment]
        layers.props.draw_streams(inputs)
        layers.plants.draw_contacts(frame, inputs)
        ctx.depth_func = "<"
        ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        layers.props.draw(inputs)
        ctx.enable_only(moderngl.DEPTH_TEST)
        layers.plants.draw(frame, inputs)
        ctx.enable_only(moderngl.NOTHING)
