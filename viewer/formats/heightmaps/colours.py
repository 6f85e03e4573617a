"""Heights from the channels of a colour image: grey saved as colour, Terrain-RGB, Terrarium or GSI's centimetres."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError
from viewer.formats.heightmaps.earth import from_web_mercator
from viewer.formats.heightmaps.raster import Samples, Values, notify
from viewer.storage import Store, release, strips_of, walk

_LUMA = (0.299, 0.587, 0.114)
_ENCODINGS = {  # The name, the code of zero height, a step in metres and the code of a missing height.
    "terrain-rgb": ("Terrain-RGB", 100_000, 0.1, 0),
    "terrarium": ("Terrarium", 1 << 23, 1 / 256, 0),
    "gsi": ("GSI", 0, 0.01, 1 << 23),
}
_JAPAN = (122, 20, 154, 46)
_FUJI = 3776

Point = tuple[float, float]


def from_channels(path: Path, samples: Samples, encoding: str, middle: Point | None = None) -> Samples:
    """Samples of one channel, from those of one or three. `middle` is its place in Web Mercator, if known."""
    pixels, guesses = np.atleast_3d(samples.stored), samples.guesses
    if samples.stored.ndim == 2 and not samples.is_picture:
        return samples
    spread = _spread(pixels) if encoding in ("auto", "grey") else 0
    # Lossy compression and colour profiles leave the channels of grey a step or two apart.
    if encoding == "grey" or (
        encoding == "auto" and spread <= {"uint16": 3 * 257, "uint8": 3}.get(pixels.dtype.name, 0)
    ):
        kind = (
            f"{8 * pixels.itemsize}-bit grey {samples.kind}"
            if pixels.dtype.kind == "u" or pixels.shape[2] > 1
            else samples.kind
        )
        if pixels.shape[2] == 1:
            return replace(samples, kind=kind)
        grey = _mapped(
            pixels, pixels.dtype, (lambda strip: np.rint(strip @ _LUMA)) if spread else lambda strip: strip[..., 0]
        )
        return replace(samples, stored=grey, kind=kind)
    if encoding == "auto":
        encoding = _recognise(path, samples, middle)
        guesses += (f"the colours are {_ENCODINGS[encoding][0]} (encoding)",)
    if pixels.shape[2] != 3 or pixels.dtype != np.uint8:
        raise UserError(f"{path} is not an 8-bit colour image, as {encoding} needs. Leave out --set encoding.")
    name, zero, step, missing = _ENCODINGS[encoding]
    marks = [missing, *(int(value) * 0x010101 for value in samples.values.nodata if 0 <= value <= 255)]

    def heights(code: NDArray[np.int32]) -> NDArray[np.int32]:
        return code << 8 >> 8 if encoding == "gsi" else code - zero  # GSI's 24 bits have a sign.

    values = Values(step, nodata=tuple(heights(np.array(marks, np.int32)).tolist()), unit="metres")
    stored = _mapped(pixels, np.int32, lambda strip: heights(_codes(strip)))
    return Samples(stored, f"{name} {samples.kind}", samples.hidden, is_settled=True, values=values, guesses=guesses)


def _codes(pixels: NDArray[Any]) -> NDArray[np.int32]:
    code = pixels[..., 0].astype(np.int32)
    for channel in (1, 2):
        code <<= 8
        code |= pixels[..., channel]
    return code


def _mapped(pixels: NDArray[Any], dtype: Any, convert: Any) -> NDArray[Any]:
    store = Store(pixels.shape[:2], dtype)
    for rows in strips_of(pixels.shape):
        store.append(convert(pixels[rows]))
        release(pixels)
    return store.array()


def _spread(pixels: NDArray[Any]) -> float:
    """The most by which the channels of a pixel differ."""
    most = 0.0
    for (strip,) in walk(pixels) if pixels.shape[2] == 3 else ():
        red, green, blue = np.moveaxis(strip, -1, 0)
        apart = np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue)
        most = max(most, float(np.fmax.reduce(apart, None, initial=0)))
    return most


def _carries(high: NDArray[np.int16], low: NDArray[np.int16], pairs: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Wherever one channel steps by one, whether the next goes the other way, as digits do. In a photo it does not."""
    steps = np.diff(high) * pairs
    return (steps * np.sign(np.diff(low)))[np.abs(steps) == 1] < 0


def _recognise(path: Path, samples: Samples, middle: Point | None) -> str:
    """The heights of the Earth leave red a narrow range in each encoding, and the channels behave as digits."""
    stride = max(len(samples.stored) // 1024, 1)
    rows = np.array(samples.stored[::stride])
    seen: Any = True if samples.hidden is None else ~samples.hidden[::stride]
    if rows.dtype == np.uint8 and not samples.is_lossy:
        codes = _codes(rows)
        is_sea = (codes == 1 << 23) & seen  # Missing in GSI's tiles, and zero in Terrarium's.
        shown = (codes != 0) & seen  # Black is missing in the other two.
        red, green, blue = np.moveaxis(rows.astype(np.int16), -1, 0)

        def are_digits(among: NDArray[np.bool_]) -> bool:
            pairs = among[:, 1:] & among[:, :-1]
            if (carries := _carries(red, green, pairs)).size:
                return bool(carries.mean() > 0.8)
            below = among[1:] & among[:-1]
            coarse, fine = (
                np.abs(np.diff(channel)[pairs]).sum() + np.abs(np.diff(channel, axis=0)[below]).sum()
                for channel in (green, blue)
            )
            carries = _carries(green, blue, pairs)
            return bool(fine >= 4 * coarse or (carries.size and carries.mean() > 0.8))

        if shown.any():
            least, most = red[shown].min(), red[shown].max()
            is_flat = not _carries(red, green, shown[:, 1:] & shown[:, :-1]).size
            if 85 <= least <= most <= 163:
                if is_flat and 127 <= least <= most <= 128:
                    return "terrarium"
                if is_flat and np.ptp(codes[shown]) == 0 and blue[shown].any():
                    notify(f"{path.name} is all one colour, and was taken for a level Terrarium tile.")
                if are_digits(shown) or (is_flat and most - least <= 1 and not blue[shown].any()):
                    return "terrarium"
            land = shown & ~is_sea & (red != 255)
            if land.any() and red[land].max() <= 5 and codes[land].max() > 255:
                if most > 2 and are_digits(land):  # Higher than Everest, as Terrain-RGB.
                    return "gsi"
                if most <= 2 and (are_digits(land) or (is_flat and most)):
                    return _terrain_rgb_or_gsi(path, codes[land], middle)
    raise UserError(
        f"{path} is a colour image, and not clearly a tile of heights. Say which with --set encoding=terrain-rgb, "
        "terrarium, gsi or grey (its brightness), or drape it on a height map with --set colour=FILE."
    )


def _terrain_rgb_or_gsi(path: Path, codes: NDArray[np.int32], middle: Point | None) -> str:
    """Land below 1966 m in GSI's centimetres has the same codes as all the Earth in Terrain-RGB."""
    heights = codes / 10 - 10000
    lowest, highest = heights.min(), heights.max()
    has_shore = (np.abs(heights) < 2).mean() > max(0.02, 40 / (highest - lowest + 1))
    is_gsi_name = bool(re.search(r"(^|[^a-z])gsi([^a-z]|$)", path.stem, re.IGNORECASE)) or any(
        re.fullmatch(r"dem\w{0,4}_png", part) for part in path.parts
    )
    if middle:
        longitude, latitude = from_web_mercator(*middle)
        west, south, east, north = _JAPAN
        if not (west <= longitude <= east and south <= latitude <= north):
            return "terrain-rgb"
    if is_gsi_name and not has_shore:
        return "gsi"
    if has_shore or (lowest > -500 and highest < (_FUJI if middle else lowest + 4500)):
        return "terrain-rgb"
    as_gsi = f"{codes.min() / 100:g} to {codes.max() / 100:g} m"
    # No tile reaches from the abyss to the mountains without a coast, and few lie in the deepest trenches.
    if (lowest < -3500 and highest > 1500) or lowest < (-9000 if highest > -4000 else -9700):
        raise UserError(
            f"{path} could be Terrain-RGB, from {lowest:g} to {highest:g} m, or one of Japan's GSI tiles, from "
            f"{as_gsi}. Say which with --set encoding=terrain-rgb or --set encoding=gsi."
        )
    notify(
        f"{path.name} was taken for Terrain-RGB. If it is a GSI tile from Japan, of {as_gsi}, add --set encoding=gsi."
    )
    return "terrain-rgb"
