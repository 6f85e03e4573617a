"""The natural look: sunlit ground, sky and water over either renderer's visibility."""

from functools import cached_property
from typing import Any

import moderngl

from viewer.gl.gpu import DEPTH_CLAMP, switched_on, texture_of
from viewer.render.frame import Frame, Tile
from viewer.render.objects import Objects
from viewer.render.quality import quality_defines
from viewer.render.shading.daylight import linear
from viewer.render.terrain import Terrain
from viewer.render.views import Picture
from viewer.scene import Scene

Band = tuple[float, float, float, float]
"""A strip of the screen in normalised device coordinates: y at its bottom and top, then depth at each."""

_BEHIND_ALL = 1 - 4e-7  # Behind any ground, yet in front of the cleared depth buffer.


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
    return [(-1, y, frame.depth_at(bottom), _BEHIND_ALL)], [(y, 1, _BEHIND_ALL, _BEHIND_ALL)]


class NaturalView:
    """Ground, sky and water are separate passes, and the depth test gives each pixel to exactly one.

    Software renderers run both sides of every branch, but they do skip pixels that fail the depth test.
    """

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._visible: moderngl.Framebuffer | None = None

    @cached_property
    def _objects(self) -> Objects:
        return Objects(self._terrain)

    def paint(self, scene: Scene, tile: Tile, scale: float) -> Picture:
        terrain, ctx = self._terrain, self._terrain.gpu.ctx
        frame = Frame.scaled(scene, tile, scale)
        terrain.begin(frame)
        heights = terrain.heights(frame)
        surface = terrain.surface(frame, heights)
        has_objects = scene.objects and frame.world.has_objects
        visible = terrain.visibility(frame, heights)
        if has_objects:
            terrain.gpu.start_drawing(visible)
        shadows = self._objects.update(frame, heights) if has_objects else {}
        if visible is not self._visible:
            self._visible, self._picture = visible, terrain.gpu.target(visible.size, smooth=True)
            self._canvas = ctx.framebuffer(texture_of(self._picture), visible.depth_attachment)
        inputs = {
            **surface, "distances": texture_of(visible), "grainNoise": terrain.noise.grain,
            "cloudNoise": terrain.noise.clouds, "sandColour": linear(frame.world.climate.sand),
            "grainStrength": frame.world.climate.grain, **shadows,
        }  # fmt: skip

        water, sky = _bands(frame)
        debug = ("lod", "normals").index(scene.debug) + 1 if scene.debug in ("lod", "normals") else 0
        ctx.enable_only(moderngl.DEPTH_TEST)
        with switched_on(ctx, DEPTH_CLAMP):
            self._pass(
                "render/shading/ground.frag", frame, inputs, water + sky, ">", DEBUG=debug, OBJECT_SHADOWS=bool(shadows)
            )
            self._pass("render/shading/sky.frag", frame, inputs, sky, "<=")
            self._pass("render/shading/water.frag", frame, inputs, water, "<=", write_depth=True)
        ctx.enable_only(moderngl.NOTHING)
        self._canvas.depth_mask = True
        if has_objects:
            terrain.gpu.start_drawing(self._canvas)
            self._objects.draw(frame, inputs, self._canvas)
        if scene.debug == "wireframe":
            terrain.mesh.draw(frame, heights, self._canvas, wireframe=True)
        return Picture(self._picture)

    def _pass(
        self, shader: str, frame: Frame, inputs: dict[str, Any], bands: list[Band], test: str,
        write_depth: bool = False, **defines: int,
    ) -> None:  # fmt: skip
        gpu = self._terrain.gpu
        program = gpu.program("render/shading/band.vert", shader, **quality_defines(frame.quality.tier), **defines).set(
            **inputs
        )
        self._canvas.depth_mask = write_depth
        self._canvas.use()
        gpu.ctx.depth_func = test
        for band in bands:
            program.set(band=band).array().render(moderngl.TRIANGLE_STRIP, vertices=4)
