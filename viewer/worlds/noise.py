"""Tiling noise, made by filtering hashed white noise. The ground's also decides where woods stand."""

import numpy as np
from numpy.typing import NDArray

from viewer.caching import cached
from viewer.worlds.hashing import hash_node, make_key

Field = NDArray[np.floating]


def band(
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


def slopes_of(field: Field) -> list[Field]:
    slopes = [np.roll(field, -1, axis) - np.roll(field, 1, axis) for axis in (1, 0)]
    return [slope / slope.std() for slope in slopes]


def texels(*channels: Field) -> NDArray[np.uint8]:
    """Three deviations either way fill a byte. `signedNoise` in the shaders undoes this."""
    return np.clip(np.rint(np.stack(channels, axis=-1) * 42.5 + 127.5), 0, 255).astype(np.uint8)


@cached(1)
def ground_texels() -> NDArray[np.uint8]:
    """Four octaves of: patches, crags, and the slopes of those crags."""
    crags = -np.sum([np.abs(band(256, 10 + n, 48 / 2**n, 28 / 2**n)) / 1.9**n for n in range(4)], axis=0)
    crags = (crags - crags.mean()) / crags.std()
    return texels(band(256, 1, 64, 3, 1.15), crags, *slopes_of(crags))
