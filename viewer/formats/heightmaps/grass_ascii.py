"""GRASS ASCII grids. GDAL reads their mark for a missing height, an asterisk, as 0."""

import itertools
import math
import re
from contextlib import closing
from pathlib import Path

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.earth import DEGREES
from viewer.formats.heightmaps.limits import check_size
from viewer.formats.heightmaps.numerals import Lines, grid_in, number_in, worded_lines
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values
from viewer.worlds.place import Transform

_ANGLE = re.compile(r"(\d+(?:\.\d*)?(?::\d+(?:\.\d*)?){0,2})([NSEW])", re.IGNORECASE)


def read_grass_ascii(path: Path, options: Options) -> Raster:
    with closing(worded_lines(path)) as lines:
        header, _ = _read_header(lines)
    north, south, east, west, rows, columns = (
        _number(path, header, key) for key in ("north", "south", "east", "west", "rows", "cols")
    )
    width, height = int(columns), int(rows)
    check_size(path, width, height)
    null, scale = header.get("null", "*"), _number(path, {"multiplier": "1", **header}, "multiplier")

    def decode() -> Samples:
        _, lines = _read_header(worded_lines(path))
        marked = ((row, ["nan" if word == null else word for word in words]) for row, words in lines)
        return Samples(grid_in(path, marked, width, height), "GRASS ASCII grid", values=Values(scale))

    in_degrees = any(_ANGLE.fullmatch(header[key]) for key in ("north", "south"))
    transform = Transform(
        (east - west + 360 * (in_degrees and east <= west)) / width, 0, west, 0, (south - north) / height, north
    )
    return Raster(path, (width, height), decode, transform, DEGREES if in_degrees else "", is_survey=True)


def _read_header(lines: Lines) -> tuple[dict[str, str], Lines]:
    header: dict[str, str] = {}
    for row, words in lines:
        key, colon, value = "".join(words).partition(":")
        if not colon:
            return header, itertools.chain([(row, words)], lines)
        header[key.lower()] = value
    return header, lines


def _number(path: Path, header: dict[str, str], key: str) -> float:
    """An edge may be in degrees, minutes and seconds, as in 45:30N."""
    if found := _ANGLE.fullmatch(text := header.get(key, "")):
        degrees = sum(float(part) / 60**index for index, part in enumerate(found[1].split(":")))
        return -degrees if found[2] in "SWsw" else degrees
    value = number_in(text)
    if value is None or math.isnan(value):
        raise UserError(f"{path}: {key} is {shown(text)}, which is not a number. Correct it.")
    return value
