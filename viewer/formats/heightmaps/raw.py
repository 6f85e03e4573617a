"""Files of bare samples. Their size, type and byte order are inferred from the smoothness of real ground."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.limits import check_size
from viewer.formats.heightmaps.raster import Options, Raster, Samples, notify
from viewer.worlds.heightmap.data import VOID

_TYPE_BY_SUFFIX = {".r8": "uint8", ".r16": "uint16", ".r32": "float32", ".f32": "float32"}
_EXCERPT = 1 << 20  # Samples from which the layout is judged.
_CLEARLY = 2.0  # How many times smoother one reading must be than another.
_ORDERS = {"<": "little-endian ", ">": "big-endian ", "|": ""}
_SIZE_OPTION = "--set size=WIDTHxHEIGHT"


def read_raw(path: Path, options: Options) -> Raster:
    length, size = path.stat().st_size, _parse_size(options["size"])
    if size:
        check_size(path, *size)
    named = options["type"] if options["type"] != "auto" else _TYPE_BY_SUFFIX.get(path.suffix.lower())
    if options["type"] == "auto" and (layered := _with_alpha(path, size, named, options["byte_order"])):
        return layered
    layouts = {}
    for name in [named] if named else ["uint16", "float32", "uint8"]:
        if shape := _shape(length, np.dtype(name).itemsize, size):
            layouts[name] = shape
    if not layouts:
        wanted = f"{size[0]}x{size[1]}" if size else "a square of"
        raise UserError(
            f"{path} has {length} bytes, which is not {wanted} {named or '8, 16 or 32-bit'} samples. "
            f"If it is not truncated, give its shape with {_SIZE_OPTION} (and --set type=...)."
        )
    if len(layouts) > 1:  # A square of floats is also a square of bytes, twice as wide.
        check_size(path, *layouts["float32"])
        floats = any(_are_heights(_excerpt(path, np.dtype(f"{order}f4"))) for order in "<>")
        del layouts["uint8" if floats else "float32"]
    [(name, (width, height))] = layouts.items()
    check_size(path, width, height)

    dtype = np.dtype(name)
    if dtype.itemsize > 1:
        order = options["byte_order"]
        dtype = dtype.newbyteorder(
            _byte_order(path, _excerpt(path, dtype.newbyteorder("<"))) if order == "auto" else order
        )
    excerpt = _excerpt(path, dtype)
    if name == "uint16" and options["type"] == "auto" and is_signed(excerpt.astype(np.uint16)):
        dtype = np.dtype("int16").newbyteorder(dtype.str[0])  # type: ignore[arg-type]
    if not size:
        _check_square(path, excerpt, width, guessed_bytes=not named and name == "uint8")
    guesses = [] if size else [f"it is a square of {width}x{height} (size)"]
    if options["type"] == "auto" and dtype.name != named:
        guesses.append(f"its samples are {dtype.name} (type)")
    if dtype.itemsize > 1 and options["byte_order"] == "auto":
        guesses.append(f"they are {_ORDERS[dtype.str[0]]}(byte_order)")

    def decode() -> Samples:
        return Samples(np.fromfile(path, dtype).reshape(height, width), f"{_ORDERS[dtype.str[0]]}{dtype.name} RAW")

    return Raster(path, (width, height), decode, sample_type=dtype.name, guesses=tuple(guesses))


def _shape(length: int, sample_bytes: int, size: tuple[int, int] | None) -> tuple[int, int] | None:
    """The size given, or else a square, if the file has just its bytes."""
    width, height = size or (math.isqrt(length // sample_bytes),) * 2
    return (width, height) if width * height * sample_bytes == length else None


def _with_alpha(path: Path, size: tuple[int, int] | None, named: str | None, order: Any) -> Raster | None:
    """A grey layer as image editors save it, with an alpha sample after each grey one, or after each three."""
    length = path.stat().st_size
    for name, channels in (("uint8", 2), ("uint16", 2), ("uint8", 4), ("uint16", 4)):
        dtype = np.dtype(name)
        shape = _shape(length, dtype.itemsize * channels, size) if named in (None, name) else None
        if not shape:
            continue
        pixels = _excerpt(path, np.dtype((dtype, channels)))
        if not _is_grey_and_alpha(pixels):
            continue
        check_size(path, *shape)
        if dtype.itemsize > 1:
            dtype = dtype.newbyteorder(_byte_order(path, pixels[:, 0].view("<u2")) if order == "auto" else order)
        if not size:
            _check_square(path, pixels[:, 0].view(dtype), shape[0], guessed_bytes=False)
        if (name, channels) == ("uint8", 2):
            notify(
                f"{path.name} was taken for 8-bit grey with alpha. For 16-bit heights, add --set type=int16 or uint16."
            )
        break
    else:
        return None
    width, height = shape

    def decode() -> Samples:
        pixels = np.fromfile(path, dtype).reshape(height, width, channels)
        return Samples(pixels[..., 0].copy(), f"{_ORDERS[dtype.str[0]]}{name} RAW with alpha", pixels[..., -1] == 0)

    return Raster(path, shape, decode, guesses=(f"it is {width}x{height} of {name} grey with alpha (size, type)",))


def _is_grey_and_alpha(pixels: NDArray[Any]) -> bool:
    grey, alpha, top = pixels[:, 0], pixels[:, -1], np.iinfo(pixels.dtype).max
    opaque = alpha == top
    if len(pixels) < 16 or opaque.mean() < 0.1 or (opaque | (alpha == 0)).mean() < 0.9:
        return False
    if (pixels[:, :-1] != grey[:, None]).any() or np.unique(grey[opaque], return_counts=True)[
        1
    ].max() > 0.9 * opaque.sum():
        return False
    # Small signed words have a high byte of 0 or 255 too. But there the low byte wraps round as the high one changes.
    jumps = np.abs(np.diff(grey.astype(np.int32)))[opaque[1:] != opaque[:-1]]
    is_blank = np.ptp(grey[alpha == 0]) == 0 if (alpha == 0).any() else True
    return bool(
        pixels.shape[1] == 4
        or not jumps.size
        or np.median(jumps) < top / 2
        or (is_blank and np.median(jumps) < 0.9 * top)
    )


def _parse_size(text: str) -> tuple[int, int] | None:
    found = re.fullmatch(r"\s*([0-9]{1,12})\s*[xX\N{MULTIPLICATION SIGN},]\s*([0-9]{1,12})\s*", text)
    if text and not found:
        raise UserError(f"size takes WIDTHxHEIGHT, such as 1025x513, not {shown(text)}.")
    return (int(found[1]), int(found[2])) if found else None


def _excerpt(path: Path, dtype: np.dtype[Any]) -> NDArray[Any]:
    """The middle of the file, where an island has its land."""
    start = max(path.stat().st_size // dtype.itemsize - _EXCERPT, 0) // 2
    return np.fromfile(path, dtype, _EXCERPT, offset=start * dtype.itemsize)


def _roughness(samples: NDArray[Any], lag: int = 1) -> float:
    """The mean step between samples so far apart."""
    with np.errstate(invalid="ignore"):
        values = np.nan_to_num(samples.astype(np.float64), posinf=0, neginf=0)
    return float(np.abs(values[lag:] - values[:-lag]).mean()) if len(values) > lag > 0 else math.nan


def _are_heights(floats: NDArray[Any]) -> bool:
    """Other data, read as floats, is mostly tiny or huge."""
    with np.errstate(invalid="ignore"):
        sizes = np.abs(floats[np.isfinite(floats) & (floats != 0) & (floats > -3e38)])
    return not sizes.size or bool(((sizes > 1e-9) & (sizes < 1e7)).mean() > 0.98)


def _byte_order(path: Path, little: NDArray[Any]) -> Any:
    """`little` is some of the samples, read as little-endian."""
    big = little.byteswap()
    if little.tobytes() == big.tobytes():
        return "little"
    if little.dtype.kind == "f":
        is_little, is_big = _are_heights(little), _are_heights(big)
    else:
        # Steps are taken modulo 65536, so that they are the same whether or not the samples are signed.
        steps = [np.abs(np.diff(a.astype(np.uint16)).view(np.int16).astype(np.int64)).sum() for a in (little, big)]
        # With one byte unused, both orders give the same shape. Small big-endian numbers cannot be told from
        # little-endian ones that were scaled up from 8 bits.
        is_little = steps[0] * _CLEARLY < steps[1]
        is_big = steps[1] * _CLEARLY < steps[0] and bool((little & 0xFF).any())
    if is_little == is_big:
        raise UserError(
            f"the byte order of {path} is not clear from its data. "
            "Add --set byte_order=little (Windows, and most tools) or --set byte_order=big."
        )
    return "little" if is_little else "big"


def is_signed(words: NDArray[np.uint16]) -> bool:
    """Whether the ground crosses zero, which unsigned samples would show as cliffs, or has SRTM's voids."""
    signed = words.view(np.int16)
    known = signed[signed != VOID]
    if 0 < len(known) < len(signed) and np.abs(known).max() < 12000 and (known != 0).any():
        return True
    return _roughness(known) * _CLEARLY < _roughness(known.view(np.uint16)) and np.abs(known).max() < 24000


def _check_square(path: Path, samples: NDArray[Any], side: int, guessed_bytes: bool) -> None:
    """Other shapes have as many bytes as a square. Then the true neighbours of a sample lie elsewhere."""
    if side < 16:
        return
    refusal = f"{path} does not look like a square of {side}x{side}. Give its shape with {_SIZE_OPTION}"
    if guessed_bytes and _roughness(samples, 2) < 0.8 * _roughness(samples):
        raise UserError(f"{refusal} (and --set type=...).")
    with np.errstate(invalid="ignore"):
        values = np.nan_to_num(samples.astype(np.float64), posinf=0, neginf=0)
    values = values.clip(
        *np.quantile(values[::7], (0.01, 0.99))
    )  # A few marks of missing data would outweigh the rest.
    reach = min(8 * side, len(values) // 2)
    at = np.linspace(0, len(values) - reach - 2, 1 << 16).astype(np.intp)
    here, slope = values[at], values[at + 1] - values[at]

    def misfit(width: int) -> tuple[float, float]:
        """How much the heights, and the slopes along a row, differ from those a row further on."""
        below = values[at + width]
        return np.abs(below - here).mean(), np.abs(values[at + width + 1] - below - slope).mean()

    step, twist = misfit(side)
    better = []
    for width in (width for width in range(max(side // 8, 4), reach + 1) if side * side % width == 0):
        other_step, other_twist = misfit(width)
        repeats = other_step == 0 and (side % width == 0 or (width % side == 0 and width > 4 * side))
        is_nearer = other_step < (0.5 if width % side == 0 else 0.7) * step and other_twist <= 1.05 * twist
        if not repeats and (is_nearer or (other_twist * _CLEARLY < twist and width % side)):
            better.append((other_twist + other_step / 8, width))
    if better:
        width = min(better)[1]
        raise UserError(f"{refusal}, which may be {width}x{side * side // width}.")
