"""Textures of noise for the grain of the ground, ripples and clouds."""

import math
from functools import cached_property
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.gl.gpu import Gpu
from viewer.render.shading.surfaces import SIZE, surface_texels
from viewer.worlds import World
from viewer.worlds.noise import Field, band, ground_texels, slopes_of, texels


def _doubled(field: Field) -> Field:
    """Twice the size, so that bilinear look-ups in it and in the original agree."""
    for axis in (0, 1):
        field = np.repeat(field, 2, axis)
        field = (np.roll(field, 1, axis) + 2 * field + np.roll(field, -1, axis)) / 4
    return field


class NoiseTextures:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu

    @cached_property
    def ground(self) -> moderngl.Texture:
        return self._repeating(ground_texels())

    @cached_property
    def materials(self) -> dict[str, moderngl.Texture]:
        """The further samplers of render/shading/materials.glsl."""
        depths: list[Any] = []
        slopes: list[Any] = []
        for way in range(4):
            angle = way * math.pi / 4
            depth = sum(
                np.abs(band(256, 20 + 4 * way + n, 44 / 2.2**n, 26 / 2.2**n, 1, angle)) / 2**n for n in range(3)
            )
            east, north = np.gradient(np.pad(depth, 1, "wrap"), axis=(1, 0))
            across = (north * math.cos(angle) - east * math.sin(angle))[1:-1, 1:-1]
            depths.append((depth - np.mean(depth)) / np.std(depth))
            slopes.append(-across / across.std())
        dots = band(256, 5, 8, 2.5, 0.7)
        return {
            "gullyDepths": self._repeating(texels(*depths)),
            "gullySlopes": self._repeating(texels(*slopes)),
            "speckleNoise": self._repeating(texels(band(256, 6, 12, 2.5), dots, *slopes_of(dots))),
        }

    @cached_property
    def surfaces(self) -> moderngl.TextureArray:
        layers = surface_texels()
        texture = self._gpu.ctx.texture_array((SIZE, SIZE, len(layers)), 4, layers)
        texture.build_mipmaps()
        texture.filter = (moderngl.LINEAR_MIPMAP_NEAREST, moderngl.LINEAR)
        return texture

    def _repeating(self, values: NDArray[np.uint8]) -> moderngl.Texture:
        texture = self._gpu.upload(values, mipmaps=True)
        texture.filter = (moderngl.LINEAR_MIPMAP_NEAREST, moderngl.LINEAR)
        return texture

    @cached_property
    def grain(self) -> moderngl.Texture:
        """Slopes of fine bumps, and the same at twice the size, so that one look-up fades from a scale to the next."""
        slopes = slopes_of(band(256, 2, 12, 2.6, 1.45))
        return self._gpu.upload(texels(*(np.tile(s, (2, 2)) for s in slopes), *map(_doubled, slopes)), smooth=True)

    @cached_property
    def clouds(self) -> moderngl.Texture:
        """Density, wisps, and the slopes of the larger billows."""
        density = band(512, 3, 120, 3, 1.7)
        billows = band(512, 3, 120, 14, 1.7)
        wisps = np.tile(band(256, 4, 32, 3, 1.3), (2, 2))
        return self._gpu.upload(texels(density, wisps, *slopes_of(billows)), smooth=True)

    def inputs(self, world: World) -> dict[str, Any]:
        """The uniforms of common/noise.glsl. No pattern outlasts the world's period, so the ground repeats too."""
        return {
            "groundNoise": self.ground,
            "metreLevel": round(math.log2(world.metre)),
            "periodLevel": round(math.log2(world.period or 2**30)),
        }
