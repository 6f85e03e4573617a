"""The small screen that a classic style paints, and how it lies over a picture of any size and shape."""

import math
from typing import NamedTuple, Protocol

import moderngl

from viewer.gl.gpu import Size
from viewer.render.frame import Frame, Tile
from viewer.render.quality import Tier, tier_of
from viewer.render.steps import Steps
from viewer.scene import Scene

_QUICK_PIXELS = 640 * 480  # Below `high`, screens have about this many pixels at most.
_LONGEST_SIDE = 2048


class Style(Protocol):
    resolution: Size
    """That of the original."""

    def paint(self, frame: Frame, canvas: moderngl.Framebuffer) -> Steps[None]:
        """Fill the canvas, which has the frame's size."""
        ...


class Screen(NamedTuple):
    size: Size
    zoom: int
    """Each of its pixels is a square of this side in the picture. A whole number keeps them all alike."""

    @classmethod
    def fitting(cls, scene: Scene, resolution: Size, scale: float = 1.0) -> "Screen":
        """The screen of the picture's shape that has about as many pixels as the original."""
        pixels = math.prod(resolution)
        if tier_of(scene) < Tier.HIGH:
            pixels = min(pixels, _QUICK_PIXELS)
        zoom = max(
            round(math.sqrt(scene.width * scene.height / pixels)),
            math.ceil(0.9 / scale),
            math.ceil(max(scene.width, scene.height) / _LONGEST_SIDE),
        )
        return cls((-(-scene.width // zoom), -(-scene.height // zoom)), zoom)

    def region(self, tile: Tile) -> tuple[float, float, float, float]:
        """The part of the screen under a tile. Pixels that do not fit whole are cut at the top and the right."""
        width, height = (side * self.zoom for side in self.size)
        return tile[0] / width, tile[1] / height, tile[2] / width, tile[3] / height
