"""Trees, buildings, features and streams, drawn over the shaded ground."""

from functools import cached_property
from typing import Any

import moderngl
import numpy as np

from viewer.caching import Cache
from viewer.render.frame import Frame
from viewer.render.heights.cache import HeightCache
from viewer.render.object_detail import DETAILS
from viewer.render.plants import PlantPictures, Plants
from viewer.render.props import Props
from viewer.render.quality import Tier
from viewer.render.shading.shadow_map import ShadowMap
from viewer.render.terrain import Terrain


class Layers:
    """Everything that one quality level keeps. Each part is made when a world first needs it."""

    def __init__(self, terrain: Terrain, tier: Tier) -> None:
        self._terrain, self._tier, detail = terrain, tier, DETAILS[tier]
        self.shadows = ShadowMap(terrain.gpu, detail) if detail.shadow_range else None

    @cached_property
    def plants(self) -> Plants:
        return Plants(self._terrain, self._tier)

    @cached_property
    def props(self) -> Props:
        return Props(self._terrain.gpu, self._tier)


class Objects:
    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._pictures: Cache[PlantPictures] = Cache()
        self._layers: Cache[Layers] = Cache(len(DETAILS))
        self._no_clearings = {"clearings": terrain.gpu.upload(np.zeros((1, 1), np.uint8)), "propOrigin": (0, 0)}
        self._plants: Plants | None = None
        self._props: Props | None = None
        self._inputs: dict[str, Any] = {}

    def update(self, frame: Frame, heights: HeightCache) -> dict[str, Any]:
        """Follow the camera. Returns the uniforms of the shadow map: none if this quality has no map."""
        world, terrain, tier = frame.world, self._terrain, frame.quality.tier
        layers = self._layers.get(tier, lambda: Layers(terrain, tier))
        self._plants = layers.plants if world.plants else None
        self._props = layers.props if world.props or world.streams else None
        self._inputs = {**self._no_clearings, "groundNoise": terrain.noise.ground}
        if self._plants:
            self._inputs |= self._pictures.get((), lambda: PlantPictures(terrain.gpu)).inputs(tier)
            self._plants.update(frame, heights)
        if self._props:
            self._inputs |= self._props.update(frame)
        return layers.shadows.update(frame, self._cast) if layers.shadows else {}

    def _cast(self, casting: dict[str, Any]) -> None:
        ctx, inputs = self._terrain.gpu.ctx, {**self._inputs, **casting}
        ctx.enable_only(moderngl.DEPTH_TEST)
        ctx.depth_func = "<"
        if self._props:
            self._props.draw(inputs, casting=True)
        if self._plants:
            self._plants.cast(inputs)
        ctx.enable_only(moderngl.NOTHING)

    def draw(self, frame: Frame, inputs: dict[str, Any], canvas: moderngl.Framebuffer) -> None:
        """`canvas` holds the picture and its depth. `inputs` are those that shaded the ground."""
        ctx, plants, props, inputs = self._terrain.gpu.ctx, self._plants, self._props, {**self._inputs, **inputs}
        canvas.use()
        ctx.enable_only(moderngl.BLEND | moderngl.CULL_FACE)
        ctx.blend_func = moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA, moderngl.ZERO, moderngl.ONE  # type: ignore[assignment]
        if props:
            props.draw_streams(inputs)
        if plants:
            plants.draw_contacts(frame, inputs)
        ctx.depth_func = "<"
        if props:
            ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
            props.draw(inputs)
        if plants:
            ctx.enable_only(moderngl.DEPTH_TEST)
            plants.draw(frame, inputs)
        ctx.enable_only(moderngl.NOTHING)
