"""The natural look: sunlit ground, sky and water over either renderer's visibility."""

import math
from functools import partial
from typing import Any, NamedTuple

import moderngl

from viewer.caching import Cache
from viewer.gl.gpu import DEPTH_CLAMP, in_strips, switched_on, texture_of
from viewer.render.frame import Frame
from viewer.render.objects import Objects
from viewer.render.plants import PlantPictures
from viewer.render.quality import quality_defines
from viewer.render.shading.sky import SkyTable
from viewer.render.shading.surface_cache import material_defines
from viewer.render.shading.surfaces import shows_surfaces
from viewer.render.steps import Steps
from viewer.render.terrain import Terrain

Band = tuple[float, float, float, float]
"""A strip of the screen in normalised device coordinates: y at its bottom and top, then depth at each."""

_BAND = "render/shading/band.vert"
_DEBUG_VIEWS = {"lod": 1, "normals": 2}
_BEHIND_ALL = 1 - 4e-7  # Behind any ground, yet in front of the cleared depth buffer.


def level_colour(level: int) -> tuple[float, float, float]:
    """The sRGB that the `lod` view gives a level of the height cache in full sun. ground.frag has its twin."""
    red, green, blue = (0.6 + 0.4 * math.cos(2.4 * level + phase) for phase in (0, 2.1, 4.2))
    return red, green, blue


def _bands(frame: Frame) -> tuple[list[Band], list[Band]]:
    """The screen below and above the water's horizon, at the depths of the water and of the sky.

    The camera never rolls, so the depth of a level plane is linear in y.
    """
    drop = frame.sea_level - frame.camera.z
    bottom, top = frame.rise_at(-1) / drop, frame.rise_at(1) / drop  # One over the distance to the water.
    limit = 1.1 / frame.far
    if top >= limit:
        return [(-1, 1, frame.depth_at(bottom), frame.depth_at(top))], []
    if bottom <= limit:
        return [], [(-1, 1, _BEHIND_ALL, _BEHIND_ALL)]
    y = 2 * (bottom - limit) / (bottom - top) - 1
    return [(-1, y, frame.depth_at(bottom), min(frame.depth_at(limit), _BEHIND_ALL))], [
        (y, 1, _BEHIND_ALL, _BEHIND_ALL)
    ]


class Samples(NamedTuple):
    """A frame's shaded samples. Alpha is 1, except on water and round the sun: see render/accumulation/motion.frag."""

    colours: moderngl.Framebuffer
    depths: moderngl.Texture
    distances: moderngl.Texture
    """Of the land alone."""


class NaturalView:
    """Ground, sky and water are separate passes, and the depth test gives each sample to exactly one.

    Software renderers run both sides of every branch, but they do skip samples that fail the depth test.
    """

    def __init__(self, terrain: Terrain, pictures: PlantPictures) -> None:
        self._terrain = terrain
        self._objects = Objects(terrain, pictures)
        self._sky = SkyTable(terrain.gpu)
        self._targets: Cache[tuple[moderngl.Framebuffer, moderngl.Framebuffer]] = Cache()

    def shade(self, frame: Frame) -> Steps[Samples]:
        terrain, gpu, scene, quality = self._terrain, self._terrain.gpu, frame.scene, frame.quality
        terrain.begin(frame)
        sky = self._sky.update(frame)
        heights = yield from terrain.heights(frame)
        surface = yield from terrain.surface(frame, heights)
        visible = yield from terrain.visibility(frame, heights)
        visible = yield from terrain.refined(frame, heights, visible)
        has_objects = scene.objects and frame.world.has_objects
        if has_objects:
            gpu.start_drawing(visible)
        shadows = (yield from self._objects.update(frame, heights)) if has_objects else {}
        depths = visible.depth_attachment
        assert isinstance(depths, moderngl.Texture)
        colours, canvas = self._targets.get(depths, lambda: self._make_targets(depths))
        inputs = {
            **surface, **shadows, "distances": texture_of(visible), "grainNoise": terrain.noise.grain,
            "cloudNoise": terrain.noise.clouds, "cloudSteps": quality.cloud_steps, "mirrorSteps": quality.mirror_steps,
            "skyView": sky,
        }  # fmt: skip
        if shows_surfaces(frame):
            inputs["surfaces"] = terrain.noise.surfaces
        for _ in in_strips(canvas, gpu.step_samples):
            self._shade_strip(frame, inputs, canvas, bool(shadows))
            if frame.clouds.veil and scene.debug == "off":
                self._veil_strip(frame, inputs, canvas)
            yield
        if has_objects:
            gpu.start_drawing(canvas)
            yield from self._objects.draw(frame, inputs, canvas)
        if scene.debug == "wireframe":
            yield from terrain.mesh.draw(frame, heights, canvas, wireframe=True)
        return Samples(colours, depths, texture_of(visible))

    def _make_targets(self, depths: moderngl.Texture) -> tuple[moderngl.Framebuffer, moderngl.Framebuffer]:
        """The colours, and the same with the depth buffer."""
        colours = self._terrain.gpu.target(depths.size, smooth=True)
        return colours, self._terrain.gpu.ctx.framebuffer(texture_of(colours), depths)

    def _shade_strip(self, frame: Frame, inputs: dict[str, Any], canvas: moderngl.Framebuffer, shadows: bool) -> None:
        gpu, ctx, (water, sky) = self._terrain.gpu, self._terrain.gpu.ctx, _bands(frame)
        defines = {"DEBUG": _DEBUG_VIEWS.get(frame.scene.debug, 0), "OBJECT_SHADOWS": shadows}
        defines |= material_defines(frame.world) | {"CLOSE_UP": "surfaces" in inputs}
        defines |= quality_defines(frame.quality.tier) if shadows else {}
        passes = (
            (
                partial(self._terrain.ground_program, frame, _BAND, "render/shading/ground.frag", **defines),
                water + sky,
                ">",
            ),
            (partial(gpu.program, _BAND, "render/shading/sky.frag"), sky, "<="),
            (partial(gpu.program, _BAND, "render/shading/water.frag"), water, "<="),
        )
        ctx.enable_only(moderngl.DEPTH_TEST)
        with switched_on(ctx, DEPTH_CLAMP):
            for make, bands, test in passes:
                program = make().set(**inputs)
                canvas.depth_mask, ctx.depth_func = bands is water, test
                canvas.use()
                for band in bands:
                    program.set(band=band).array().render(moderngl.TRIANGLE_STRIP, vertices=4)
        ctx.enable_only(moderngl.NOTHING)

    def _veil_strip(self, frame: Frame, inputs: dict[str, Any], canvas: moderngl.Framebuffer) -> None:
        """Blend the clouds that are below the camera, or level with it, over the ground and the water."""
        gpu, ctx, (water, sky) = self._terrain.gpu, self._terrain.gpu.ctx, _bands(frame)
        program, clouds = gpu.program(_BAND, "render/shading/clouds.frag").set(**inputs), frame.clouds
        program.set(veil=clouds.veil, remoteness=clouds.remoteness, weatherOffset=clouds.weather_offset)
        ctx.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        canvas.depth_mask, ctx.depth_func, ctx.blend_func = True, "1", (moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA)
        canvas.use()
        with switched_on(ctx, DEPTH_CLAMP):
            for band in water + sky:
                program.set(band=band, overWater=int(band in water)).array().render(moderngl.TRIANGLE_STRIP, vertices=4)
        ctx.enable_only(moderngl.NOTHING)
