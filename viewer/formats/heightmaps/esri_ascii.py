"""ESRI ASCII grids. GDAL reads a mistyped height as 0 and refuses a byte-order mark, so they are parsed here."""

import itertools
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.earth import metres_of
from viewer.formats.heightmaps.limits import check_size, damaged
from viewer.text import number_of, read_lines, read_text
from viewer.worlds.base import Floats
from viewer.worlds.heightmap.data import Elevation

Lines = Iterator[tuple[int, list[str]]]
"""The number and the words of each line that has any."""

_KEYS = {"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}
_DEFAULT_NODATA = -9999.0


def read_esri_ascii(path: Path, options: Mapping[str, Any]) -> Elevation:
    numbered = enumerate(read_lines(path), 1)
    header, lines = _read_header(
        path, ((row, words) for row, line in numbered if (words := line.partition("#")[0].split()))
    )
    width, height = int(header["ncols"]), int(header["nrows"])
    check_size(path, width, height)
    stored, count = np.empty(width * height), 0
    for row, words in lines:
        values = _numbers(path, row, words)
        if count + len(values) > len(stored):
            raise UserError(f"{path}, line {row}: there are more than {width}x{height} heights. Check ncols and nrows.")
        stored[count : count + len(values)] = values
        count += len(values)
    if count < len(stored):
        raise damaged(path, f"it has {count} heights, and its header promises {width}x{height}")
    return Elevation(
        stored.reshape(height, width), "ESRI ASCII grid", nodata=(header.get("nodata_value", _DEFAULT_NODATA),),
        spacing=_spacing(path, header), unit="metres",
    )  # fmt: skip


def _read_header(path: Path, lines: Lines) -> tuple[dict[str, float], Lines]:
    header: dict[str, float] = {}
    for row, words in lines:
        key = words[0].lower()
        if key not in _KEYS:
            lines = itertools.chain([(row, words)], lines)
            break
        if len(words) != 2 or key in header:
            raise UserError(f"{path}, line {row}: give {key} once, with one number.")
        header[key] = float(_numbers(path, row, words[1:])[0])
    if "cellsize" in header:
        header.update(dx=header["cellsize"], dy=header["cellsize"])
    for key in ("ncols", "nrows", "dx", "dy"):
        if not 0 < header.get(key, 0) < np.inf or (key[0] == "n" and header[key] % 1):
            raise UserError(f"{path} has no valid {key if key[0] == 'n' else 'cellsize'}. An ESRI grid begins with "
                            "the lines ncols, nrows, xllcorner, yllcorner and cellsize.")  # fmt: skip
    return header, lines


def _numbers(path: Path, row: int, words: list[str]) -> Floats:
    try:
        return np.array(words, np.float64)
    except ValueError:
        # Programs write these files without separators of thousands, so a comma is a decimal one.
        values = [np.nan if word.lower() in ("nan", "null") else number_of(word.replace(",", ".")) for word in words]
    if None in values:
        raise UserError(f"{path}, line {row}: {shown(words[values.index(None)])} is not a number. Correct it.")
    return np.array(values)


def _spacing(path: Path, header: dict[str, float]) -> tuple[float, float]:
    """The unit is in the .prj file. Without one, tiny cells at a possible longitude and latitude are degrees."""
    dx, dy = header["dx"], header["dy"]
    west, south = (header.get(f"{axis}llcorner", header.get(f"{axis}llcenter", 0.0)) for axis in "xy")
    degrees, factor = max(dx, dy) < 0.1 and abs(west) <= 360 and abs(south) <= 90 and (west, south) != (0, 0), 1.0
    for projection in (path.with_suffix(".prj"), path.with_suffix(".PRJ")):
        if projection.is_file():
            text = read_text(projection, 1 << 20).upper()
            degrees = bool(re.match(r"\s*(GEOGC|PROJECTION\s+GEOGRAPHIC)", text))
            units = re.findall(r'UNIT\["[^"]*",\s*([0-9]+\.?[0-9]*)', text)
            factor = float(units[-1]) if units else 0.3048 if re.search(r"^UNITS\s+FEET", text, re.M) else 1.0
    return metres_of(dx, dy, south + dy * header["nrows"] / 2) if degrees else (dx * factor, dy * factor)
