"""Styles that colour whatever ground the scene's renderer finds, in one pass and with no shadows."""

from typing import Any

import moderngl

from viewer.gl.gpu import SCREEN, texture_of
from viewer.render.frame import Frame, wrap
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import RECTS
from viewer.render.terrain import Terrain
from viewer.render.views.classic.layer import Layer
from viewer.render.visibility.patches import lod_altitude


def sight_inputs(terrain: Terrain, frame: Frame, heights: HeightCache) -> dict[str, Any]:
    """Find the visible ground. Returns the uniforms of render/views/classic/sight.glsl and relief.glsl."""
    return {
        "distances": texture_of(terrain.visibility(frame, heights)), "cacheRadius": heights.radius,
        "lodAltitude": lod_altitude(frame), **heights.inputs,
    }  # fmt: skip


class Threshold:
    """Diamond-square as its article shows it: blue below the threshold and green above."""

    resolution = (513, 513)

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain

    def paint(self, frame: Frame, canvas: moderngl.Framebuffer) -> None:
        inputs = sight_inputs(self._terrain, frame, self._terrain.heights(frame))
        self._terrain.gpu.program(SCREEN, "render/views/classic/threshold.frag").set(**inputs).cover(canvas)


class MapColours:
    """The Forest's orienteering map, laid on the ground."""

    resolution = (800, 600)

    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._cover = Layer(terrain, 4, "f1")

    def paint(self, frame: Frame, canvas: moderngl.Framebuffer) -> None:
        terrain = self._terrain
        heights = terrain.heights(frame)
        program = terrain.shader.program(frame.world, RECTS, "render/views/classic/map_cover.frag")
        program.set(anchor=(wrap(frame.cell[0]), wrap(frame.cell[1])), **heights.inputs)
        inputs = {**self._cover.update(heights, program, ()), **sight_inputs(terrain, frame, heights)}
        terrain.shader.program(frame.world, SCREEN, "render/views/classic/map.frag").set(**inputs).cover(canvas)
