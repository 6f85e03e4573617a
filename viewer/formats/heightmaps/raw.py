"""Files of bare samples. Their size, type and byte order are inferred from the smoothness of real ground."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.limits import check_size
from viewer.worlds.heightmap.data import VOID, Elevation

_TYPE_BY_SUFFIX = {".r8": "uint8", ".r16": "uint16", ".r32": "float32", ".f32": "float32"}
_EXCERPT = 1 << 20  # Samples from which the layout is judged.
_CLEARLY = 2.0  # How many times smoother one reading must be than another.
_SIZE_OPTION = "--set size=WIDTHxHEIGHT"


def read_raw(path: Path, options: Mapping[str, Any]) -> Elevation:
    length, size = path.stat().st_size, _parse_size(options["size"])
    if size:
        check_size(path, *size)
    named = options["type"] if options["type"] != "auto" else _TYPE_BY_SUFFIX.get(path.suffix.lower())
    layouts = {}
    for name in [named] if named else ["uint16", "float32", "uint8"]:
        sample = np.dtype(name).itemsize
        width, height = size or (math.isqrt(length // sample),) * 2
        if width * height * sample == length:
            layouts[name] = (width, height)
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
        dtype = dtype.newbyteorder(_byte_order(path, dtype) if order == "auto" else order)
    excerpt = _excerpt(path, dtype)
    if name == "uint16" and options["type"] == "auto" and _is_signed(excerpt.astype(np.uint16)):
        dtype = np.dtype("int16").newbyteorder(dtype.str[0])  # type: ignore[arg-type]
    if not size:
        _check_square(path, excerpt, width, guessed_bytes=not named and name == "uint8")
    order = {"<": "little-endian ", ">": "big-endian ", "|": ""}[dtype.str[0]]
    return Elevation(np.fromfile(path, dtype).reshape(height, width), f"{order}{dtype.name} RAW")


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


def _byte_order(path: Path, dtype: np.dtype[Any]) -> Any:
    little = _excerpt(path, dtype.newbyteorder("<"))
    big = little.byteswap()
    if little.tobytes() == big.tobytes():
        return "little"
    if dtype.kind == "f":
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


def _is_signed(words: NDArray[np.uint16]) -> bool:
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
    along, across = _roughness(samples), _roughness(samples, side)
    interleaved = guessed_bytes and _roughness(samples, 2) < 0.8 * along
    wider = any(_roughness(samples, side * n) * _CLEARLY < across for n in (2, 4))
    narrower = any(side % n == 0 and 0 < _roughness(samples, side // n) < 0.7 * across for n in (2, 4))
    if interleaved or wider or narrower:
        raise UserError(f"{path} does not look like a square of {side}x{side}. Give its shape with {_SIZE_OPTION}.")
