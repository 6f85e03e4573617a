"""SRTM tiles: a degree square of big-endian 16-bit metres, named after its south-west corner."""

import math
import re
from pathlib import Path

import numpy as np

from viewer.errors import UserError
from viewer.formats.heightmaps.earth import DEGREES
from viewer.formats.heightmaps.limits import TooLarge, damaged
from viewer.formats.heightmaps.raster import Options, Raster, Samples
from viewer.worlds.place import Transform

_SHAPES = {2 * rows * columns: (rows, columns) for rows, columns in ((1201, 1201), (3601, 3601), (3601, 1801))}
_CORNER = re.compile(r"([NS])([0-8]\d|90)_?([EW])(\d{3})")


def read_srtm(path: Path, options: Options) -> Raster:
    length = path.stat().st_size
    if length > max(_SHAPES):
        raise TooLarge(
            f"{path} is too large for an SRTM tile: the limit is 3601x3601. Open it as RAW, with --set type."
        )
    side = math.isqrt(length // 2)
    rows, columns = _SHAPES.get(length, (side, side))
    if side < 2 or 2 * rows * columns != length:
        raise damaged(path, "an SRTM tile has 1201x1201 or 3601x3601 samples of two bytes")

    def decode() -> Samples:
        return Samples(np.fromfile(path, ">i2").reshape(rows, columns), "SRTM tile")

    # The name may be left only on the archive that held it.
    names = [path.name, *(part for part in reversed(path.parts) if part.lower().endswith(".zip"))]
    if corner := _CORNER.search(" ".join(names).upper()):
        south, west = int(corner[2]) * (1 if corner[1] == "N" else -1), int(corner[4]) * (1 if corner[3] == "E" else -1)
        transform = Transform(1 / (columns - 1), 0, west, 0, -1 / (rows - 1), south + 1).window(-0.5, -0.5)
        return Raster(path, (columns, rows), decode, transform, DEGREES, is_survey=True)
    if not options["spacing"]:
        raise UserError(
            f"only its name tells where an SRTM tile lies, and {path} has lost that. "
            "Name it like N44E033.hgt, or add --set spacing=METRES."
        )
    return Raster(path, (columns, rows), decode, is_survey=True)
