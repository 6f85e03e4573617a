"""The ground's colour, normal and shadows round the camera. Baking them leaves a pixel only a few look-ups."""

import math
from typing import Any

from viewer.gl.gpu import Gpu, texture_of
from viewer.render.frame import Frame, wrap
from viewer.render.heights.cache import BORDER, HeightCache
from viewer.render.heights.clipmap import RECTS, Atlas, RectPainter
from viewer.render.quality import Quality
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
        self._horizons = Atlas(gpu, heights.size >> quality.shadow_shift, [(2, "f2")])
        self._surface = Atlas(gpu, heights.size, [(4, "f1")] * (2 if quality.effects else 1), inset=BORDER)
        self._horizons_hold: tuple[Any, ...] = ()
        self._surface_holds: tuple[Any, ...] = ()
        self.inputs = {
            "colourAtlas": self._surface.texture,
            "normalAtlas": texture_of(self._surface.target, -1),
            "horizonAtlas": self._horizons.texture,
            "horizonLayout": self._horizons.layout,
            "horizonShift": quality.shadow_shift,
            "cacheRadius": heights.radius,
        }
        """The uniforms of render/shading/surface.glsl, beside those of the heights."""
        self.materials: dict[str, Any] = {}
        """The uniforms of render/shading/materials.glsl."""

    def update(self, frame: Frame) -> None:
        scene, heights, shift = frame.scene, self.heights, self.quality.shadow_shift
        horizons_need = (frame.world, heights.top, scene.exaggeration, scene.sun_azimuth)
        surface_needs = (*horizons_need, scene.sun_elevation, scene.debug == "normals")
        if horizons_need != self._horizons_hold:
            self._horizons.forget()
            self.materials = self._material_inputs(frame.world)
        if surface_needs != self._surface_holds:
            self._surface.forget()
        self._horizons_hold, self._surface_holds = horizons_need, surface_needs

        horizon_rects, surface_rects = [], []
        for level, (i, j) in heights.origins.items():
            if level <= heights.top:
                horizon_rects += self._horizons.move(level, (i >> shift, j >> shift))
                surface_rects += self._surface.move(level, (i, j))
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
        program = self._gpu.program(RECTS, "render/shading/bake.frag", EFFECTS=self.quality.effects)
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
            "palette": [
                linear(c) for c in (climate.grass, climate.dry_grass, climate.wood, climate.rock, climate.sand)
            ],
            "coverAtlas": texture_of(self.heights.atlas.target, 1),
            **self._noise.inputs(world),
            **self._noise.materials,
        }
