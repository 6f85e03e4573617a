"""Heights round the camera, at every level of detail, kept up to date on the GPU as the camera moves."""

import math
from typing import Any

import numpy as np

from viewer.gl.gpu import Gpu
from viewer.render.frame import wrap
from viewer.render.heights.clipmap import LEVEL_COUNT, RECTS, STEP, Atlas, Origin, Rect, RectPainter, window_origin
from viewer.render.heights.world_shader import WorldShader
from viewer.render.shading.noise import NoiseTextures
from viewer.worlds import World
from viewer.worlds.fractal import Fractal
from viewer.worlds.fractal.refinement import MARGIN

BORDER = 8
"""Nodes at a window's edge that what is derived from it leaves out, so that every neighbour it reads exists."""


class HeightCache:
    """Fractals are refined from level to level. Other worlds are evaluated at each node, with their cover colour."""

    def __init__(self, gpu: Gpu, shader: WorldShader, painter: RectPainter, noise: NoiseTextures, size: int) -> None:
        self._gpu, self._shader, self._painter, self._noise = gpu, shader, painter, noise
        self.size = size
        self.radius = size // 2 - STEP // 2 - BORDER - 1
        """Level k can be looked up within radius * 2**k of the centre."""
        self.atlas = Atlas(gpu, size, [(1, "f4"), (4, "f1")])
        self._scratch: list[Atlas] = []
        self._contents: tuple[World, int] | None = None
        self.origins: dict[int, Origin] = {}
        self.finest = self.top = 0
        self.inputs: dict[str, Any] = {}
        """The uniforms of render/heights/heights.glsl."""

    def level_for(self, distance: float) -> int:
        """The finest level that reaches this far."""
        return math.ceil(math.log2(distance / self.radius))

    def update(self, world: World, x: float, y: float, finest: int, top: int) -> None:
        """Centre levels `finest` to `top` on a point. One coarser level is kept too, for shadows from beyond."""
        if self._contents != (world, top):
            self._contents = (world, top)
            self.atlas.forget()
        self.finest, self.top = min(max(finest, top + 2 - LEVEL_COUNT), top), top
        self.origins = {level: window_origin(x, y, level, self.size) for level in range(top + 1, self.finest - 1, -1)}
        self.inputs = {
            "heightAtlas": self.atlas.texture, "heightLayout": self.atlas.layout, "cachedLevels": (self.finest, top),
        }  # fmt: skip
        changes = [rects for level, origin in self.origins.items() if (rects := self.atlas.move(level, origin))]
        if isinstance(world, Fractal):
            for rects in changes:
                if rects[0][4] >= min(top + 1, world.coarsest_level):
                    self._upload(world, rects)
                else:
                    self._refine(world, rects)
        elif changes:
            self._painter.load([rect for rects in changes for rect in rects])
            program = self._shader.program(world, RECTS, "render/heights/evaluate.frag")
            program.set(anchor=(wrap(math.floor(x)), wrap(math.floor(y))), **self._noise.inputs(world))
            self._painter.paint(program, self.atlas)

    def _upload(self, world: Fractal, rects: list[Rect]) -> None:
        """The coarsest level comes from NumPy. It moves the least, and the levels above it need only a few nodes."""
        for rect in rects:
            i, j, width, height, level = rect
            nodes = self._gpu.upload(world.window(level, i, j, width, height).astype(np.float32))
            self._painter.load([rect])
            program = self._gpu.program(RECTS, "worlds/fractal/refine_store.frag", PACKED=0)
            self._painter.paint(program.set(nodes=nodes, firstNode=(wrap(i), wrap(j))), self.atlas)

    def _refine(self, world: Fractal, rects: list[Rect]) -> None:
        level = rects[0][4]
        rule = world.rule(level)
        if not self._scratch:
            self._scratch = [Atlas(self._gpu, self.size, [(4, "f4")], levels=1) for _ in range(2)]
        self._painter.load([
            (i // 2 - MARGIN, j // 2 - MARGIN, width // 2 + 2 * MARGIN, height // 2 + 2 * MARGIN, 0)
            for i, j, width, height, _ in rects
        ])  # fmt: skip
        source = self.atlas
        # Steps 4 and 5 read only edges, so they share a pass.
        for step in (1, *([2] if rule.smoothing & 4 else []), 3, *([4] if rule.smoothing & 3 else [])):
            program = self._shader.program(world, RECTS, "worlds/fractal/refine.frag", STEP=step).set(
                source=source.texture, sourceLayout=source.layout, parentLevel=level + 1,
                keys=(rule.keys[step - 1], rule.keys[4]), scale=rule.diagonal if step < 3 else rule.side,
                keep=rule.midmix if step == 2 else rule.mix, smoothing=rule.smoothing, crossUpdate=rule.cross,
            )  # fmt: skip
            self._scratch.reverse()
            source = self._scratch[0]
            self._painter.paint(program, source)
        self._painter.load(rects)
        program = self._gpu.program(RECTS, "worlds/fractal/refine_store.frag", PACKED=1)
        self._painter.paint(program.set(nodes=source.texture, nodeMask=self.size - 1), self.atlas)
