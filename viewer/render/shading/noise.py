"""Tiling noise for the grain of the ground, ripples and clouds, made by filtering hashed white noise."""

import math
from functools import cached_property
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.gl.gpu import Gpu
from viewer.worlds import World
from viewer.worlds.hashing import hash_node, make_key

Field = NDArray[np.floating]


def _band(
    size: int, label: int, longest: float, shortest: float, power: float = 1.0, along: float | None = None
) -> Field:
    """Noise of unit deviation between two wavelengths in texels. At power 1 all octaves are equally strong.

    `along` draws it out into streaks at that angle.
    """
    index = np.arange(size, dtype=np.uint32)
    white = hash_node(index[None, :], index[:, None], make_key(label)).astype(np.float32)
    waves = np.fft.rfftfreq(size) + 1j * np.fft.fftfreq(size)[:, None]
    if along is not None:
        waves *= np.exp(-1j * along)
        waves.real *= 3.2
    frequency = np.abs(waves).astype(np.float32) + 1e-6
    gain = frequency**-power / (1 + (frequency * longest) ** -4) / (1 + (frequency * shortest) ** 4)
    gain[0, 0] = 0
    field = np.fft.irfft2(np.fft.rfft2(white) * gain)
    return field / field.std()


def _slopes(field: Field) -> list[Field]:
    slopes = [np.roll(field, -1, axis) - np.roll(field, 1, axis) for axis in (1, 0)]
    return [slope / slope.std() for slope in slopes]


def _doubled(field: Field) -> Field:
    """Twice the size, so that bilinear look-ups in it and in the original agree."""
    for axis in (0, 1):
        field = np.repeat(field, 2, axis)
        field = (np.roll(field, 1, axis) + 2 * field + np.roll(field, -1, axis)) / 4
    return field


def _texels(*channels: Field) -> NDArray[np.uint8]:
    """Three deviations either way fill a byte. `signedNoise` in the shaders undoes this."""
    return np.clip(np.rint(np.stack(channels, axis=-1) * 42.5 + 127.5), 0, 255).astype(np.uint8)


class NoiseTextures:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu

    @cached_property
    def ground(self) -> moderngl.Texture:
        """Four octaves of: patches, crags, and the slopes of those crags."""
        crags = -np.sum([np.abs(_band(256, 10 + n, 48 / 2**n, 28 / 2**n)) / 1.9**n for n in range(4)], axis=0)
        crags = (crags - crags.mean()) / crags.std()
        return self._repeating(_band(256, 1, 64, 3, 1.15), crags, *_slopes(crags))

    @cached_property
    def materials(self) -> dict[str, moderngl.Texture]:
        """The further samplers of render/shading/materials.glsl."""
        depths: list[Any] = []
        slopes: list[Any] = []
        for way in range(4):
            angle = way * math.pi / 4
            depth = sum(
                np.abs(_band(256, 20 + 4 * way + n, 44 / 2.2**n, 26 / 2.2**n, 1, angle)) / 2**n for n in range(3)
            )
            east, north = np.gradient(np.pad(depth, 1, "wrap"), axis=(1, 0))
            across = (north * math.cos(angle) - east * math.sin(angle))[1:-1, 1:-1]
            depths.append((depth - np.mean(depth)) / np.std(depth))
            slopes.append(-across / across.std())
        dots = _band(256, 5, 8, 2.5, 0.7)
        return {
            "gullyDepths": self._repeating(*depths),
            "gullySlopes": self._repeating(*slopes),
            "speckleNoise": self._repeating(_band(256, 6, 12, 2.5), dots, *_slopes(dots)),
        }

    def _repeating(self, *channels: Field) -> moderngl.Texture:
        texture = self._gpu.upload(_texels(*channels), mipmaps=True)
        texture.filter = (moderngl.LINEAR_MIPMAP_NEAREST, moderngl.LINEAR)
        return texture

    @cached_property
    def grain(self) -> moderngl.Texture:
        """Slopes of fine bumps, and the same at twice the size, so that one look-up fades from a scale to the next."""
        slopes = _slopes(_band(256, 2, 12, 2.6, 1.45))
        return self._gpu.upload(_texels(*(np.tile(s, (2, 2)) for s in slopes), *map(_doubled, slopes)), smooth=True)

    @cached_property
    def clouds(self) -> moderngl.Texture:
        """Density, wisps, and the slopes of the larger billows."""
        density = _band(512, 3, 120, 3, 1.7)
        billows = _band(512, 3, 120, 14, 1.7)
        wisps = np.tile(_band(256, 4, 32, 3, 1.3), (2, 2))
        return self._gpu.upload(_texels(density, wisps, *_slopes(billows)), smooth=True)

    def inputs(self, world: World) -> dict[str, Any]:
        """The uniforms of common/noise.glsl. No pattern outlasts the world's period, so the picture repeats too."""
        return {
            "groundNoise": self.ground,
            "metreLevel": round(math.log2(world.metre)),
            "periodLevel": round(math.log2(world.period or 2**30)),
        }
