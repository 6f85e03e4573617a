"""The ground's colour, normal and shadows round the camera. Baking them leaves a pixel only a few look-ups."""

import math
from typing import Any

from viewer.caching import Cache
from viewer.gl.gpu import Gpu, texture_of
from viewer.render.frame import Frame, wrap
from viewer.render.heights.cache import BORDER, HeightCache
from viewer.render.heights.clipmap import RECTS, Clipmap, RectPainter
from viewer.render.quality import Quality, quality_defines
from viewer.render.shading.daylight import linear
from viewer.render.shading.noise import NoiseTextures
from viewer.worlds import World


class SurfaceCache:
    """A texel depends on its address alone, never on where the camera was when it was baked."""

    def __init__(
        self, gpu: Gpu, painter: RectPainter, noise: NoiseTextures, heights: HeightCache, quality: Quality
    ) -> None:
        self._gpu, self._painter, self._noise = gpu, painter, noise
        self.heights, self.quality = heights, quality
        self._horizons = Clipmap(gpu, heights.size >> quality.shadow_shift, [(2, "f2")])
        self._surface = Clipmap(gpu, heights.size, [(4, "f1")] * (2 if quality.tier else 1), inset=BORDER)
        self._materials: Cache[dict[str, Any]] = Cache()
        self.inputs = {
            "colourClipmap": self._surface.texture,
            "normalClipmap": texture_of(self._surface.target, -1),
            "horizonClipmap": self._horizons.texture,
            "horizonLayout": self._horizons.layout,
            "horizonShift": quality.shadow_shift,
            "cacheRadius": heights.radius,
        }
        """The uniforms of render/shading/surface.glsl, beside those of the heights."""
        self.materials: dict[str, Any] = {}
        """The uniforms of render/shading/materials.glsl."""

    def update(self, frame: Frame) -> None:
        scene, heights, shift = frame.scene, self.heights, self.quality.shadow_shift
        self.materials = self._materials.get(frame.world, lambda: self._material_inputs(frame.world))
        skyline = (heights.contents, scene.exaggeration, scene.sun_azimuth)
        horizon_rects = self._horizons.move(skyline, heights.origins_of(shift))
        surface_rects = self._surface.move(
            (skyline, scene.sun_elevation, scene.debug == "normals"), heights.origins_of()
        )
        if horizon_rects:
            azimuth = math.radians(scene.sun_azimuth)
            program = self._gpu.program(RECTS, "render/shading/horizon.frag").set(
                sunBearing=(math.sin(azimuth), math.cos(azimuth)), shadowGrowth=self.quality.shadow_growth,
                shadowReach=min(24 * frame.relief, 0.8 * heights.radius * 2.0**heights.top),
                waterLevel=frame.world.sea_level, horizonShift=shift, **heights.inputs,
            )  # fmt: skip
            self._painter.load(horizon_rects)
            self._painter.paint(program, self._horizons)
        if surface_rects:
            self._painter.load(surface_rects)
            self._bake(frame)

    def _bake(self, frame: Frame) -> None:
        program = self._gpu.program(RECTS, "render/shading/bake.frag", **quality_defines(self.quality.tier))
        program.set(anchor=(wrap(frame.cell[0]), wrap(frame.cell[1])), showNormals=frame.scene.debug == "normals")
        self._painter.paint(program.set(**self.heights.inputs, **self.inputs, **self.materials), self._surface)

    def _material_inputs(self, world: World) -> dict[str, Any]:
        climate = world.climate
        return {
            "climateLines": (climate.sand_line, climate.rock_line, climate.snow_line),
            "climateRelief": world.relief,
            "trueExaggeration": world.exaggeration,
            "cliffSlope": climate.cliff_slope,
            "woodShare": climate.woods,
            "erosion": climate.erosion,
            "grassColour": linear(climate.grass),
            "dryGrassColour": linear(climate.dry_grass),
            "woodColour": linear(climate.wood),
            "rockColour": linear(climate.rock),
            "sandColour": linear(climate.sand),
            "coverClipmap": texture_of(self.heights.clipmap.target, 1),
            **self._noise.inputs(world),
            **self._noise.materials,
        }
