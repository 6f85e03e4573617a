"""Lines, boxes, symbols and lettering, drawn over the map. Every edge is worked out for its pixel, at any size."""

from enum import IntEnum
from typing import NamedTuple

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import Cache
from viewer.gl.gpu import SCREEN, Gpu
from viewer.render.frame import Tile
from viewer.render.heights.world_shader import GROUNDS
from viewer.render.steps import Steps
from viewer.render.views.map.lettering import set_type, text_width

_TEXTS_KEPT = 1024  # More than any one sheet has.


class Shape(IntEnum):
    """Shaders see these as SHAPE_LINE and so on."""

    LINE = 0
    BOX = 1
    TINTS = 2
    """A box filled with the layer tints, from left to right."""
    DOT = 3
    RING = 4
    VEE = 5
    CROSS = 6
    ARROW = 7


class Ink(IntEnum):
    """Shaders see these as INK_BLACK and so on. A Ground is an ink too: its colour on an orienteering map."""

    BLACK = 32
    BLUE = 33
    BROWN = 34
    PURPLE = 35
    PAPER = 36
    GREY = 37
    ROCK = 38
    SHAFT = 39
    PATH = 40
    WATER = 41
    SEPIA = 42
    UMBER = 43


INKS = {f"INK_{ink.name}": ink.value for ink in Ink}
_DEFINES = {**GROUNDS, **INKS, **{f"SHAPE_{shape.name}": shape.value for shape in Shape}}


class Mark(NamedTuple):
    shape: Shape
    ink: int
    x: float
    y: float
    dx: float = 0.0
    dy: float = 0.0
    """From a line's start to its end; half of a box's sides; or an arrow's direction, as a unit vector."""
    size: float = 0.0
    """A symbol's radius."""
    spread: float = 0.0
    """How far the ink reaches beyond the shape: half of a line's width. Boxes have none."""
    opacity: float = 1.0


class Text(NamedTuple):
    words: str
    x: float
    y: float
    """Of the baseline."""
    size: float
    ink: int = Ink.BLACK
    align: float = 0.0
    """The share of its width that lies to the left of x."""
    halo: bool = False
    angle: int = 0
    """Degrees anticlockwise, about the middle of the line."""


def _key(text: Text) -> tuple[str, float, bool, int]:
    return text.words, text.size, text.halo, text.angle


class Pen:
    """Draws on a tile with blending, which the caller turns on. Positions are pixels of the whole picture."""

    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._buffer = gpu.ctx.buffer(reserve=4 * len(Mark._fields), dynamic=True)
        self._texts: Cache[tuple[moderngl.Texture, int, int]] = Cache(_TEXTS_KEPT)

    def marks(
        self, target: moderngl.Framebuffer, tile: Tile, marks: list[Mark] | NDArray[np.float32],
        origin: tuple[float, float] = (0, 0), scale: float = 1.0, weight: float = 1.0,
    ) -> None:  # fmt: skip
        """Draw in order. `scale` multiplies positions and extents, and `weight` multiplies sizes and spreads."""
        if not len(marks):
            return
        rows = np.ascontiguousarray(marks, np.float32)
        self._buffer.orphan(rows.nbytes)
        self._buffer.write(rows)
        program = self._gpu.program("render/views/map/mark.vert", "render/views/map/mark.frag", **_DEFINES)
        program.set(tile=tile, origin=origin, scale=scale, weight=weight)
        target.use()
        layout = (self._buffer, "2f 4f 3f /i", "markKind", "markPlace", "markStyle")
        program.array(layout).render(moderngl.TRIANGLE_STRIP, vertices=4, instances=len(rows))

    def prepare(self, texts: list[Text]) -> Steps[None]:
        for key in map(_key, texts):
            if self._texts.find(key) is None:
                self._texts.put(key, self._lettering(*key))
                yield

    def texts(self, target: moderngl.Framebuffer, tile: Tile, texts: list[Text]) -> None:
        """Those that have been prepared."""
        program = self._gpu.program(SCREEN, "render/views/map/text.frag", **_DEFINES)
        for text in texts:
            if not (found := self._texts.find(_key(text))):
                continue
            texture, left, bottom = found
            left += round(text.x - text.align * text_width(text.words, text.size)) - tile[0]
            bottom += round(text.y) - tile[1]
            x, y = max(left, 0), max(bottom, 0)
            width, height = min(left + texture.width, tile[2]) - x, min(bottom + texture.height, tile[3]) - y
            if width > 0 and height > 0:
                target.viewport = (x, y, width, height)
                program.set(lettering=texture, corner=(left, bottom), ink=text.ink).cover(target)
        target.viewport = (0, 0, *target.size)

    def _lettering(self, words: str, size: float, halo: bool, angle: int) -> tuple[moderngl.Texture, int, int]:
        """A texture of the letters and their halo, and where its corner lies from the start of the baseline."""
        texels, left, bottom = set_type(words, size, halo, angle)
        return self._gpu.upload(texels[:, : self._gpu.max_size]), left, bottom
