"""NumPy's .npy and .npz files. Row 0 is the north edge, and nothing is ever unpickled."""

import math
import tokenize
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.colours import from_channels
from viewer.formats.heightmaps.limits import check_size, damaged
from viewer.worlds.heightmap.data import Elevation

_LIKELY_NAMES = ("height", "heights", "heightmap", "elevation", "dem", "z")


def read_array(path: Path, options: Mapping[str, Any]) -> Elevation:
    try:
        if path.suffix.lower() == ".npy":
            with path.open("rb") as file:
                return _read(path, file, path.stat().st_size, options)
        with zipfile.ZipFile(path) as archive:
            member = _choose(path, archive, options["band"])
            with archive.open(member) as packed:
                return _read(path, packed, member.file_size, options)
    except UserError:
        raise
    except (
        ValueError,
        EOFError,
        SyntaxError,
        RuntimeError,
        tokenize.TokenError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise damaged(path, error) from error


def _header(file: IO[bytes]) -> tuple[tuple[int, ...], np.dtype[Any]]:
    reader = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = reader(file)
    return shape, dtype


def _choose(path: Path, archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    members = {m.filename.removesuffix(".npy"): m for m in archive.infolist() if m.filename.endswith(".npy")}
    if name in members:
        return members[name]
    grids = []
    for key, member in members.items():
        with archive.open(member) as file:
            if len(_header(file)[0]) >= 2 or len(members) == 1:
                grids.append(key)
    likely = [key for key in grids if key.lower() in _LIKELY_NAMES] or grids
    if len(likely) == 1 and not name:
        return members[likely[0]]
    if not grids:
        raise UserError(f"{path} holds no two-dimensional array. Save the heights as rows and columns.")
    raise UserError(f"{path} holds the grids {shown(', '.join(grids))}. Choose one with --set band=NAME.")


def _read(path: Path, file: IO[bytes], length: int, options: Mapping[str, Any]) -> Elevation:
    shape, dtype = _header(file)
    if dtype.kind not in "buif":
        raise UserError(f"{path} holds values of type {shown(str(dtype))}. Save the heights as integers or floats.")
    grid = shape if len(shape) == 2 else (1, 1, *(n for n in shape if n != 1))[-max(sum(n != 1 for n in shape), 2) :]
    is_picture = len(grid) == 3 and grid[2] in (3, 4) and dtype == np.uint8
    if len(grid) > 2 and not is_picture:
        raise UserError(f"{path} has the shape {shape}. Save the heights as rows and columns.")
    check_size(path, grid[1], grid[0])
    if length < (needed := file.tell() + math.prod(shape) * dtype.itemsize):
        raise damaged(path, f"it has {length} bytes of {needed}")
    file.seek(0)
    array = npy.read_array(file, allow_pickle=False).reshape(grid)
    if is_picture:
        return from_channels(path, array[..., :3], "NumPy array", options["encoding"], None)
    return Elevation(array.astype(np.uint8) if dtype.kind == "b" else array, f"{dtype.name} NumPy array")
