"""The colours of Lander's tiles (David Braben, 1987). Twin of render/views/classic/tile_colour.glsl."""

import numpy as np
from numpy.typing import NDArray

from viewer.worlds.base import Ints
from viewer.worlds.lander import PAD_ALTITUDE, SEA_ALTITUDE


def tile_colour(altitude: Ints, west: Ints, row: Ints, sea: int = SEA_ALTITUDE) -> NDArray[np.uint8]:
    """The screen's byte, from the altitudes of a tile's south-east and south-west corners and its row.

    Row 1 is at the back and row 10 at the front. Two low bits of the altitude make the patchwork.
    """
    is_sea, is_pad = (altitude == sea) & (west == sea), altitude == PAD_ALTITUDE
    brightness = row + (np.maximum(west - altitude, 0) >> 22)
    red, green, blue = (
        np.minimum(np.select([is_sea, is_pad], [on_sea, 4], on_land) + brightness, 15)
        for on_sea, on_land in ((0, altitude & 4), (0, np.where(altitude & 8, 8, 4)), (4, 0))
    )
    tint = (red | green | blue) & 3
    return ((blue & 8) << 4 | (green & 12) << 3 | (red & 8) << 1 | (blue & 4) << 1 | red & 4 | tint).astype(np.uint8)


def archimedes_rgb(byte: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """What the Archimedes shows for a byte of its 256-colour modes, along a new last axis."""
    high = np.stack([byte >> 1 & 8 | byte & 4, byte >> 3 & 12, byte >> 4 & 8 | byte >> 1 & 4], axis=-1)
    return ((high | (byte & 3)[..., None]) * 17).astype(np.uint8)
