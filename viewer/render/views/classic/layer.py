"""One more quantity cached round the camera, level by level beside the heights."""

from viewer.gl.gpu import Program
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import Atlas
from viewer.render.terrain import Terrain


class Layer:
    """Its nodes are 2**shift times as far apart as those of the heights. `layerAt` in relief.glsl reads it."""

    def __init__(self, terrain: Terrain, channels: int, dtype: str, shift: int = 0) -> None:
        self._terrain, self._format, self._shift = terrain, (channels, dtype), shift
        self._atlas: Atlas | None = None
        self._holds: object = None

    def update(self, heights: HeightCache, program: Program, contents: object) -> dict[str, object]:
        """Paint newly exposed nodes with a RECTS program, or all if `contents` has changed. Returns the uniforms."""
        shift, painter = self._shift, self._terrain.painter
        if self._atlas is None or self._atlas.size != heights.size >> shift:
            self._atlas = Atlas(self._terrain.gpu, heights.size >> shift, [self._format])
        if contents != self._holds:
            self._holds = contents
            self._atlas.forget()
        rects = [
            rect
            for level, (i, j) in heights.origins.items()
            if level <= heights.top
            for rect in self._atlas.move(level, (i >> shift, j >> shift))
        ]
        if rects:
            painter.load(rects)
            painter.paint(program, self._atlas)
        return {"layerAtlas": self._atlas.texture, "layerLayout": self._atlas.layout}
