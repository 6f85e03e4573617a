"""One more quantity cached round the camera, level by level beside the heights."""

from collections.abc import Callable, Hashable

from viewer.caching import Cache
from viewer.gl.gpu import Program
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import Clipmap
from viewer.render.steps import Steps
from viewer.render.terrain import Terrain


class Layer:
    """Its nodes are 2**shift times as far apart as those of the heights. `layerAt` in relief.glsl reads it."""

    def __init__(self, terrain: Terrain, channels: int, dtype: str, shift: int = 0) -> None:
        self._terrain, self._format, self._shift = terrain, (channels, dtype), shift
        self._clipmap: Cache[Clipmap] = Cache()

    def update(
        self, heights: HeightCache, program: Callable[[], Program], contents: Hashable
    ) -> Steps[dict[str, object]]:
        """Paint newly exposed nodes with a RECTS program, or all if `contents` has changed. Returns the uniforms."""
        size, painter = heights.size >> self._shift, self._terrain.painter
        clipmap = self._clipmap.get(size, lambda: Clipmap(self._terrain.gpu, size, [self._format]))
        origins, most_nodes = heights.origins_of(self._shift), self._terrain.gpu.step_samples // 4
        for rects in clipmap.move((heights.contents, contents), origins, most_nodes):
            painter.load(rects)
            painter.paint(program(), clipmap)
            yield
        return {"layerClipmap": clipmap.texture, "layerLayout": clipmap.layout}
