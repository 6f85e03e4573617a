"""Text with the x, y and z of a grid's point on each line. GDAL reads a mistyped height as 0, so it is parsed here."""

import itertools
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.earth import DEGREES
from viewer.formats.heightmaps.limits import TooLarge, check_size
from viewer.formats.heightmaps.numerals import number_in, numbers_in
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values
from viewer.formats.heightmaps.units import metres_in
from viewer.text import read_lines
from viewer.worlds.base import Floats
from viewer.worlds.place import Transform

MAX_BYTES = 1 << 30
_HEADER_WITHIN = 40
_CHUNK_LINES = 1 << 16
_NAMES = (
    re.compile(r"x|e|east(ing)?|lon(g|gitude)?|lng|rechtswert"),
    re.compile(r"y|n|north(ing)?|lat(itude)?|hochwert"),
    re.compile(r"z|h|height|elev(ation)?|alt(itude)?|depth|value|band_?1"),
)
_TITLE = re.compile(r"\W*([a-z0-9]*)[\W_]*(.*?)\W*")  # A name and perhaps a unit, as in "z (ft)".


class Layout(NamedTuple):
    first_row: int
    delimiter: str | None
    width: int
    columns: tuple[int, ...] = (0, 1, 2)
    titles: tuple[tuple[str, str], ...] = (("", ""),) * 3


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter == "," and '"' in line:  # A decimal comma is then within quotes.
        line = re.sub(r'"([^"]*)"', lambda found: found[1].replace(",", "."), line)
    return [cell.strip().strip("\"'").strip() for cell in line.split(delimiter)]


def layout_of(lines: Iterable[str]) -> Layout | None:
    """From the first lines, if they are points of three numbers or more, perhaps under a title and a header."""
    above: list[str] = []
    for row, line in enumerate(itertools.islice(lines, _HEADER_WITHIN), 1):
        for delimiter in (";", "\t", "|", None, ","):
            cells = _cells(line, delimiter)
            numbers = [number_in(cell) is not None for cell in cells]
            if len(cells) < 3 or cells[0].endswith(","):
                continue
            for header in reversed(above):
                names = _cells(header.lstrip("#/ ").lower(), delimiter)
                titles = [(found[1], found[2]) for name in names if (found := _TITLE.fullmatch(name))]
                named = [[i for i, (name, _) in enumerate(titles) if axis.fullmatch(name)] for axis in _NAMES]
                if len(titles) == len(cells) and all(len(found) == 1 for found in named):
                    columns = tuple(found[0] for found in named)
                    if any(numbers[column] for column in columns):
                        return Layout(row, delimiter, len(cells), columns, tuple(titles[i] for i in columns))
            if all(numbers[:2]) and (numbers[2] or not cells[2]):
                return Layout(row, delimiter, len(cells)) if len(list(filter(None, cells))) <= 3 else None
        if line.strip(" \t\n;,"):
            if (
                re.fullmatch(r"[\s\d.,;+-]*\d[\s\d.,;+-]+\d.{0,12}\s*", line)
                and len(re.split(r"[\s;]+", line.strip())) > 1
            ):
                return None
            above.append(line)
    return None


def read_xyz(path: Path, options: Options) -> Raster:
    if path.stat().st_size > MAX_BYTES:
        raise TooLarge(f"{path} is too large: the limit for x y z text is {MAX_BYTES >> 20} MB. Convert it to GeoTIFF.")
    layout = layout_of(read_lines(path))
    if layout is None:
        raise UserError(f"{path} does not begin with lines of x, y and z. Name any further columns in a header line.")
    x, y, z = _points(path, layout).T
    (columns, west, dx), (rows, south, dy) = _axis(path, x, "x"), _axis(path, y, "y")
    width, height = int(columns.max()) + 1, int(rows.max()) + 1
    if width * height > 50 * len(z):
        raise _scattered(path, f"{len(z)} points would fill too little of {width}x{height} cells")
    check_size(path, width, height)
    dx, dy = dx or dy or 1.0, dy or dx or 1.0
    stored = np.full((height, width), np.nan)
    stored[height - 1 - rows, columns] = z
    if (clash := (stored[height - 1 - rows, columns] != z) & ~np.isnan(z)).any():
        place = clash.argmax()
        raise UserError(f"{path} has two heights at {x[place]:.12g}, {y[place]:.12g}. Keep one of them.")

    (x_name, x_unit), _, (z_name, z_unit) = layout.titles
    values = Values(unit=z_unit if metres_in(z_unit) else "", positive="down" if z_name == "depth" else "")
    samples = Samples(stored, "XYZ text", values=values)
    transform = Transform(dx, 0, west - dx / 2, 0, -dy, south + (height - 0.5) * dy)
    in_degrees = x_name.startswith("l") and np.abs(x).max() <= 360 and np.abs(y).max() <= 90
    return Raster(
        path, (width, height), lambda: samples, transform, DEGREES if in_degrees else "",
        x_unit if metres_in(x_unit) else "", is_survey=True,
    )  # fmt: skip


def _points(path: Path, layout: Layout) -> Floats:
    lines, chunks = itertools.islice(read_lines(path), layout.first_row - 1, None), []
    for first in itertools.count(layout.first_row, _CHUNK_LINES):
        chunk = list(itertools.islice(lines, _CHUNK_LINES))
        if not chunk:
            break
        try:  # Ten times as quick, for lines that are plain.
            table = np.loadtxt(chunk, delimiter=layout.delimiter, comments=None, ndmin=2) if chunk[0].strip() else None
        except ValueError:
            table = None
        if table is not None and table.shape[1] == layout.width and np.isfinite(table[:, layout.columns[:2]]).all():
            chunks.append(table[:, layout.columns])
        else:
            found = [_point(path, row, line, layout) for row, line in enumerate(chunk, first)]
            chunks.append(np.reshape([point for point in found if point is not None], (-1, 3)))
    return np.concatenate(chunks)


def _point(path: Path, row: int, line: str, layout: Layout) -> Floats | None:
    cells = _cells(line, layout.delimiter)
    if not any(cells) or re.match(r"\s*(#|//)(?![A-Z/]{3})", line):
        return None
    if len(cells) <= max(layout.columns) or any(cells[layout.width :]):
        raise UserError(f"{path}, line {row}: {shown(line.strip())} should have {layout.width} values. Correct it.")
    x, y, z = (cells[column] for column in layout.columns)
    point = numbers_in(path, row, [x, y, z or "nan"])
    if not np.isfinite(point[:2]).all():
        raise UserError(f"{path}, line {row}: {shown(line.strip())} has no place. Correct it.")
    return point


def _axis(path: Path, values: Floats, name: str) -> tuple[NDArray[np.intp], float, float]:
    """The index of each coordinate on an even axis, the first on it and the step. They may have been rounded."""
    places, inverse = np.unique(values, return_inverse=True)
    if len(places) == 1:
        return inverse, float(places[0]), 0.0
    if np.abs(places).max() > 1e12:
        raise _scattered(path, f"its {name} is beyond 1e12")
    gaps = np.diff(places)
    wide = gaps[gaps > 1e-9 * np.abs(places).max()] if gaps.max() > 1e-9 * np.abs(places).max() else gaps
    usual = np.median(wide[wide < 1.5 * np.quantile(wide, 0.25)])
    indices = np.concatenate([[0], np.cumsum(np.rint(gaps / usual))])
    step = (places[-1] - places[0]) / indices[-1]
    if np.abs(places - places[0] - step * indices).max() > 0.15 * step:
        raise _scattered(path, f"its {name} is not evenly spaced")
    return indices.astype(np.intp)[inverse], float(places[0]), float(f"{step:.11g}")


def _scattered(path: Path, reason: str) -> UserError:
    return UserError(f"the points of {path} do not lie on a grid: {reason}. Correct them, or grid them with gdal_grid.")
