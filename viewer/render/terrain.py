"""What all views of the ground share: the frame's uniforms, the caches, and the two ways of finding what is visible."""

import math
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import Cache
from viewer.gl.gpu import Gpu, read
from viewer.render.frame import Frame
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import RectPainter
from viewer.render.heights.world_shader import WorldShader
from viewer.render.quality import Tier
from viewer.render.shading.noise import NoiseTextures
from viewer.render.shading.surface_cache import SurfaceCache
from viewer.render.visibility.mesh import Mesh
from viewer.render.visibility.patches import lod_altitude
from viewer.render.visibility.voxel import Voxel

_FINEST_TEXEL = 1 / 32  # In metres. A walker's pixels are finer still, but the grain fills those in.


class Terrain:
    """A view calls `begin`, then whichever of `heights`, `surface` and `visibility` it needs."""

    def __init__(self, gpu: Gpu) -> None:
        self.gpu = gpu
        self.shader = WorldShader(gpu)
        self.noise = NoiseTextures(gpu)
        self.painter = RectPainter(gpu)
        self.mesh = Mesh(gpu, self.shader)
        self.voxel = Voxel(gpu)
        self._block = gpu.ctx.buffer(reserve=16, dynamic=True)
        self._heights: Cache[HeightCache] = Cache()
        self._surface: Cache[SurfaceCache] = Cache()
        self._visible: Cache[moderngl.Framebuffer] = Cache()

    def begin(self, frame: Frame) -> None:
        """Give the frame to the shaders. Every pass starts, and must end, with all GL switches off."""
        self.gpu.ctx.enable_only(moderngl.NOTHING)
        block = frame.block()
        self._block.orphan(len(block))
        self._block.write(block)
        self._block.bind_to_uniform_block(0)

    def height_cache(self, size: int) -> HeightCache:
        """The cache at this size, or the largest that the driver allows, wherever it was last centred."""
        size = min(size, 1 << (self.gpu.max_size // 4 - 1).bit_length() - 1)

        def make() -> HeightCache:
            self._surface.clear()
            self.gpu.ctx.gc()
            return HeightCache(self.gpu, self.shader, self.painter, self.noise, size)

        return self._heights.get(size, make)

    def heights(self, frame: Frame) -> HeightCache:
        """The height cache, centred on the camera."""
        cache = self.height_cache(frame.quality.cache_size(frame.scene.height))
        finest = max(cache.level_for(lod_altitude(frame)), round(math.log2(frame.world.metre * _FINEST_TEXEL)))
        cache.update(frame.world, frame.camera.x, frame.camera.y, finest, cache.level_for(frame.reach))
        return cache

    def surface(self, frame: Frame, heights: HeightCache) -> dict[str, Any]:
        """Bring colours and shadows up to date. Returns the uniforms of render/shading/surface.glsl."""

        def make() -> SurfaceCache:
            self.gpu.ctx.gc()
            return SurfaceCache(self.gpu, self.painter, self.noise, heights, frame.quality)

        surface = self._surface.get(frame.quality, make)
        surface.update(frame)
        materials = surface.materials if frame.quality.tier == Tier.HIGH else {}
        return {**heights.inputs, **surface.inputs, **materials, "lodAltitude": lod_altitude(frame)}

    def visibility(self, frame: Frame, heights: HeightCache) -> moderngl.Framebuffer:
        """The ground's distance ahead at each pixel, or 0 where there is none, with a depth buffer to match."""
        size, ctx = frame.tile[2:], self.gpu.ctx
        target = self._visible.get(
            size, lambda: ctx.framebuffer(self.gpu.texture(size, 1, "f4"), ctx.depth_texture(size))
        )
        (self.voxel if frame.scene.renderer == "voxel" else self.mesh).draw(frame, heights, target)
        return target

    def distances(self, frame: Frame) -> NDArray[np.float32]:
        """The distance along each pixel's ray to land or water, or infinity. Row 0 is at the top."""
        self.begin(frame)
        land = read(self.visibility(frame, self.heights(frame)), 1, "f4")[..., 0]
        rays = frame.rays()
        water = (frame.sea_level - frame.camera.z) / np.minimum(rays[..., 2], -1e-30)
        water[water * np.hypot(rays[..., 0], rays[..., 1]) > frame.reach] = np.inf
        water[rays[..., 2] >= 0] = np.inf
        return (np.minimum(np.where(land > 0, land, np.inf), water) * np.linalg.norm(rays, axis=-1)).astype(np.float32)
