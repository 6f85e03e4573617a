"""Heights from the channels of a colour image: grey saved as colour, Terrain-RGB or Terrarium."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError
from viewer.worlds.heightmap.data import Elevation

_EQUATOR = 40_075_016.686
_TILE_ADDRESS = re.compile(r"(?:^|\D)(\d{1,2})([/_-])(\d+)\2(\d+)(?:@\dx)?$")
_LUMA = (0.299, 0.587, 0.114)


def from_channels(
    path: Path, pixels: NDArray[Any], kind: str, encoding: str, hidden: NDArray[np.bool_] | None, lossy: bool = False
) -> Elevation:
    """`pixels` is [row, column, channel], with one channel or three."""
    if encoding == "auto":
        encoding = "grey" if _is_grey(pixels) or _is_nearly_grey(pixels) else _recognise(path, pixels, hidden, lossy)
    if encoding == "grey":
        return Elevation(_brightness(pixels), f"{8 * pixels.itemsize}-bit grey {kind}", hidden=hidden)
    if pixels.shape[2] != 3 or pixels.dtype != np.uint8:
        raise UserError(f"{path} is not an 8-bit colour image, as {encoding} needs. Leave out --set encoding.")
    code = pixels[..., 0].astype(np.int32)
    for channel in (1, 2):
        code <<= 8
        code |= pixels[..., channel]
    name, zero, step = ("Terrain-RGB", 100_000, 0.1) if encoding == "terrain-rgb" else ("Terrarium", 1 << 23, 1 / 256)
    code -= zero
    spacing = _tile_spacing(path, code.shape)
    return Elevation(code, f"{name} {kind}", step, nodata=(-zero,), hidden=hidden, spacing=spacing, unit="metres")


def _is_grey(pixels: NDArray[Any]) -> bool:
    return all(np.array_equal(pixels[..., 0], pixels[..., channel]) for channel in range(1, pixels.shape[2]))


def _is_nearly_grey(pixels: NDArray[Any]) -> bool:
    """Lossy compression and colour profiles leave the channels a step or two apart."""
    tolerance = 3 * 257 if pixels.dtype == np.uint16 else 3 if pixels.dtype == np.uint8 else 0
    return all(np.ptp(row, axis=-1).max() <= tolerance for row in pixels)


def _brightness(pixels: NDArray[Any]) -> NDArray[Any]:
    if _is_grey(pixels):
        return np.ascontiguousarray(pixels[..., 0])
    return np.array([np.rint(row @ _LUMA).astype(pixels.dtype) for row in pixels])


def _recognise(path: Path, pixels: NDArray[Any], hidden: NDArray[np.bool_] | None, lossy: bool) -> str:
    """The heights of the Earth leave red a narrow range, which differs between the encodings.

    Red is also the digit above green, so green falls where red steps up. In a photograph they rise together.
    """
    stride = max(len(pixels) // 1024, 1)
    rows = pixels[::stride]  # Black pixels are left out: they are missing heights in both.
    shown: Any = rows.any(axis=-1) & (True if hidden is None else ~hidden[::stride])
    if pixels.dtype == np.uint8 and not lossy and shown.any():
        red, green = rows[..., 0].astype(np.int16), rows[..., 1].astype(np.int16)
        least, most = red[shown].min(), red[shown].max()
        steps = np.diff(red) * shown[:, 1:] * shown[:, :-1]
        carries = (steps * np.sign(np.diff(green)))[np.abs(steps) == 1] < 0
        if 1 <= most <= 2 and (not carries.size or carries.mean() > 0.8):
            return "terrain-rgb"
        if 85 <= least <= most <= 163 and (carries.mean() > 0.8 if carries.size else 127 <= least <= most <= 128):
            return "terrarium"
    raise UserError(
        f"{path} is a colour image, and not clearly a tile of heights. Say which with --set encoding=terrain-rgb, "
        "terrarium or grey (its brightness), or drape it on a height map with --set colour=FILE."
    )


def _tile_spacing(path: Path, shape: tuple[int, ...]) -> tuple[float, float] | None:
    """Metres between the pixels of a web map's tile that is named by its zoom, column and row."""
    found = _TILE_ADDRESS.search(path.with_suffix("").as_posix())
    if not found or shape[0] != shape[1]:
        return None
    zoom, column, row = (int(found[group]) for group in (1, 3, 4))
    if zoom > 24 or max(column, row) >= 2**zoom:
        return None
    spacing = _EQUATOR / 2**zoom / shape[0] / math.cosh(math.pi * (1 - 2 * (row + 0.5) / 2**zoom))
    return spacing, spacing
