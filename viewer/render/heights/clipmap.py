"""Square windows round the camera, one for each level, stored so that moving a window redraws only its new edge.

Level k has a node every 2**k units. A node's texel is its address modulo the window's size, and the windows share
one texture. Twin of render/heights/clipmap.glsl.
"""

import math
from array import array
from collections.abc import Iterable

from viewer.gl.gpu import Gpu, Program, texture_of
from viewer.render.frame import wrap

Origin = tuple[int, int]
Rect = tuple[int, int, int, int, int]
"""First column, first row, width, height and level."""

RECTS = "render/heights/rects.vert"
STEP = 16
"""Windows move this many nodes at a time."""
LEVEL_COUNT = 12
"""How many consecutive levels an atlas holds, four to a row."""


def window_origin(x: float, y: float, level: int, size: int) -> Origin:
    """The first node of a level's window round a point."""
    stride = STEP * 2.0**level
    return math.floor(x / stride + 0.5) * STEP - size // 2, math.floor(y / stride + 0.5) * STEP - size // 2


def exposed(old: Origin | None, new: Origin, size: int, level: int) -> list[Rect]:
    """The parts of the window at `new` that the one at `old` did not cover."""
    (i, j), (old_i, old_j) = new, old or (new[0] + size, 0)
    across, along = abs(i - old_i), abs(j - old_j)
    if across >= size or along >= size:
        return [(i, j, size, size, level)]
    rects = []
    if across:
        rects.append((old_i + size if i > old_i else i, j, across, size, level))
    if along:
        rects.append((max(i, old_i), old_j + size if j > old_j else j, size - across, along, level))
    return rects


class Atlas:
    """The windows of one quantity. Each has a spare row and column that repeat its first, for bilinear filtering."""

    def __init__(
        self, gpu: Gpu, size: int, formats: Iterable[tuple[int, str]], levels: int = LEVEL_COUNT, inset: int = 0
    ) -> None:
        self.size = size
        self._inset = inset
        self._rows = math.ceil(levels / 4)
        extent = (min(levels, 4) * (size + 1), self._rows * (size + 1))
        self.target = gpu.ctx.framebuffer([gpu.texture(extent, *format, smooth=True) for format in formats])
        self.texture = texture_of(self.target)
        self.layout = (size, self._rows, 1 / extent[0], 1 / extent[1])
        """The vec4 by which shaders find their way round it."""
        self._held: dict[int, tuple[int, Origin]] = {}

    def forget(self) -> None:
        self._held.clear()

    def move(self, level: int, origin: Origin) -> list[Rect]:
        """Record a window's new place, and return what must be drawn to fill it. The inset border stays empty."""
        slot, origin = level % (4 * self._rows), (origin[0] + self._inset, origin[1] + self._inset)
        held = self._held.get(slot)
        if held == (level, origin):
            return []
        self._held[slot] = (level, origin)
        return exposed(held[1] if held and held[0] == level else None, origin, self.size - 2 * self._inset, level)


class RectPainter:
    """Runs a fragment shader over rectangles of nodes, in one draw call."""

    def __init__(self, gpu: Gpu) -> None:
        self._buffer = gpu.ctx.buffer(reserve=4 * LEVEL_COUNT * 5 * 4, dynamic=True)
        self._count = 0

    def load(self, rects: list[Rect]) -> None:
        self._buffer.orphan()
        self._buffer.write(array("i", [v for i, j, *rest in rects for v in (wrap(i), wrap(j), *rest)]))
        self._count = len(rects)

    def paint(self, program: Program, atlas: Atlas) -> None:
        atlas.target.use()
        program.set(targetLayout=atlas.layout)
        program.array((self._buffer, "4i 1i /i", "rect", "rectLevel")).render(vertices=24, instances=self._count)
