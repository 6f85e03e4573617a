"""ESRI ASCII grids. GDAL reads a mistyped height as 0 and refuses a byte-order mark, so they are parsed here."""

import itertools
from contextlib import closing
from pathlib import Path

import numpy as np

from viewer.errors import UserError
from viewer.formats.heightmaps.limits import check_size
from viewer.formats.heightmaps.numerals import Lines, grid_in, numbers_in, worded_lines
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values
from viewer.worlds.place import Transform

KEYS = {"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}
_DEFAULT_NODATA = -9999.0


def read_esri_ascii(path: Path, options: Options) -> Raster:
    with closing(worded_lines(path)) as lines:
        header, _ = _read_header(path, lines)
    width, height, dx, dy = int(header["ncols"]), int(header["nrows"]), header["dx"], header["dy"]
    check_size(path, width, height)
    west, south = (
        header[f"{axis}llcenter"] - step / 2 if f"{axis}llcenter" in header else header.get(f"{axis}llcorner", 0.0)
        for axis, step in zip("xy", (dx, dy), strict=True)
    )
    transform = Transform(dx, 0, west, 0, -dy, south + height * dy)
    return Raster(path, (width, height), lambda: _decode(path, width, height), transform, is_survey=True)


def _decode(path: Path, width: int, height: int) -> Samples:
    header, lines = _read_header(path, worded_lines(path))
    declared = Values(nodata=(header.get("nodata_value", _DEFAULT_NODATA),))
    return Samples(grid_in(path, lines, width, height), "ESRI ASCII grid", values=declared)


def _read_header(path: Path, lines: Lines) -> tuple[dict[str, float], Lines]:
    header: dict[str, float] = {}
    for row, words in lines:
        key = words[0].lower()
        if key not in KEYS:
            lines = itertools.chain([(row, words)], lines)
            break
        if len(words) != 2 or key in header:
            raise UserError(f"{path}, line {row}: give {key} once, with one number.")
        header[key] = float(numbers_in(path, row, words[1:])[0])
    if "cellsize" in header:
        header.update(dx=header["cellsize"], dy=header["cellsize"])
    for key in ("ncols", "nrows", "dx", "dy"):
        if not 0 < header.get(key, 0) < np.inf or (key[0] == "n" and header[key] % 1):
            raise UserError(f"{path} has no valid {key if key[0] == 'n' else 'cellsize'}. An ESRI grid begins with "
                            "the lines ncols, nrows, xllcorner, yllcorner and cellsize.")  # fmt: skip
    return header, lines
