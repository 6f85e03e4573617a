"""SRTM tiles: a degree square of big-endian 16-bit metres, named after its south-west corner. Plain or compressed."""

import gzip
import math
import re
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np

from viewer.errors import UserError
from viewer.formats.heightmaps.earth import metres_of
from viewer.formats.heightmaps.limits import damaged
from viewer.worlds.heightmap.data import Elevation

_SHAPES = {2 * rows * columns: (rows, columns) for rows, columns in ((1201, 1201), (3601, 3601), (3601, 1801))}


def read_srtm(path: Path, options: Mapping[str, Any]) -> Elevation:
    try:
        if path.suffix.lower() != ".zip":
            with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as file:
                return _read(path, file, path.name, options)  # type: ignore[arg-type]
        with zipfile.ZipFile(path) as archive:
            names = [n for n in archive.namelist() if n.lower().endswith(".hgt") and PurePosixPath(n).name[0] != "."]
            if len(names) != 1:
                raise UserError(f"{path} holds {len(names)} .hgt tiles, not one. Unzip it, and open the file you want.")
            with archive.open(names[0]) as file:
                return _read(path, file, f"{PurePosixPath(names[0]).name} {path.name}", options)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise damaged(path, error) from error


def _read(path: Path, file: IO[bytes], name: str, options: Mapping[str, Any]) -> Elevation:
    data = file.read(max(_SHAPES) + 1)
    side = math.isqrt(len(data) // 2)
    rows, columns = _SHAPES.get(len(data), (side, side))
    if side < 2 or 2 * rows * columns != len(data):
        raise damaged(path, "an SRTM tile has 1201x1201 or 3601x3601 samples of two bytes")
    corner, spacing = re.search(r"([NS])([0-8]\d|90)_?[EW]\d{3}", name.upper()), None
    if corner:
        latitude = int(corner[2]) * (1 if corner[1] == "N" else -1) + 0.5
        spacing = metres_of(1 / (columns - 1), 1 / (rows - 1), latitude)
    elif not options["spacing"]:
        raise UserError(
            f"only its name tells where an SRTM tile lies, and {path} has lost that. "
            "Name it like N44E033.hgt, or add --set spacing=METRES."
        )
    return Elevation(np.frombuffer(data, ">i2").reshape(rows, columns), "SRTM tile", spacing=spacing, unit="metres")
