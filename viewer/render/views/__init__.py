"""What Renderer asks of each way of picturing a scene."""

from typing import NamedTuple, Protocol

import moderngl

from viewer.render.frame import Tile
from viewer.render.steps import Steps
from viewer.scene import Scene


class Picture(NamedTuple):
    """A finished image, which Renderer stretches over the tile."""

    target: moderngl.Framebuffer
    """Its only attachment is an 8-bit RGBA texture with smooth filtering."""
    region: tuple[float, float, float, float] = (0, 0, 1, 1)
    """The part of the texture that the tile shows: left, bottom, width and height."""
    crisp: bool = False
    """Keep its pixels square and sharp when enlarging them."""


class View(Protocol):
    def paint(self, scene: Scene, tile: Tile, scale: float) -> Steps[Picture]:
        """Draw a tile of the scene's picture. A `scale` below 1 permits that share of the resolution, for speed."""
        ...
