"""Where GDAL would misread NetCDF: its axes, and the end of a truncated file. This module needs rasterio."""

import math
import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from viewer.errors import UserError
from viewer.formats.heightmaps.limits import MAX_SIDE, damaged, start_of
from viewer.formats.heightmaps.offline import open_dataset
from viewer.worlds.base import Floats
from viewer.worlds.place import Transform

_TYPE_BYTES = (0, 1, 1, 2, 4, 4, 8)
_AXES = (
    re.compile(r"(\w+)#(units=degrees?_?e.*|axis=x|standard_name=(longitude|projection_x_coordinate))", re.IGNORECASE),
    re.compile(r"(\w+)#(units=degrees?_?n.*|axis=y|standard_name=(latitude|projection_y_coordinate))", re.IGNORECASE),
)
_USUAL_AXES = (("x", "lon", "longitude", "easting"), ("y", "lat", "latitude", "northing"))


def _connection(path: Path, variable: str = "") -> str:
    """GDAL's name for the file as NetCDF, whatever its ending, or for one of its variables."""
    return f'NETCDF:"{os.path.abspath(path)}"' + (variable and f":{variable}")


def checked_name(path: Path) -> str:
    """The name by which to open a file, if not its own. GDAL reads NetCDF-4 upside down under another ending."""
    _check_classic(path)
    start = start_of(path, 1 << 20)
    return _connection(path) if start.startswith(b"\x89HDF") and re.search(rb"_NCProperties|_Netcdf4", start) else ""


def placed_by_axes(path: Path, dataset: Any, given: Transform | None) -> tuple[Transform | None, str]:
    """The transform, and the unit of x. GDAL takes the last dimension for x, and gives up on axes in float32."""
    tags = dataset.tags()
    (name, xs), (_, ys) = (_axis(path, tags, axis) for axis in (0, 1))
    unit = tags.get(f"{name}#units", "")
    if xs is None or ys is None:
        return given, unit
    if given:
        middle = given.at(dataset.width / 2, dataset.height / 2)
        straight, crossed = (math.dist(middle, place) for place in ((xs.mean(), ys.mean()), (ys.mean(), xs.mean())))
        is_crossed = (len(ys), len(xs)) == (dataset.width, dataset.height) and (
            len(xs) != len(ys) or crossed < straight / 9
        )
        return Transform(*given[3:], *given[:3]) if is_crossed else given, unit
    if (len(xs), len(ys)) != (dataset.width, dataset.height) or not (_is_even(xs) and _is_even(ys)):
        return None, unit
    dx, dy = (xs[-1] - xs[0]) / (len(xs) - 1), np.ptp(ys) / (len(ys) - 1)
    return Transform(float(dx), 0, float(xs[0]), 0, -float(dy), float(ys.max())).window(-0.5, -0.5), unit


def _is_even(places: Floats) -> bool:
    return bool(
        np.abs(places - np.linspace(places[0], places[-1], len(places))).max() < 0.25 * np.ptp(places) / len(places)
    )


def _axis(path: Path, tags: dict[str, str], axis: int) -> tuple[str, Floats | None]:
    declared = [found[1] for tag in tags.items() if (found := _AXES[axis].fullmatch("=".join(tag)))]
    for name in declared[:1] or _USUAL_AXES[axis]:
        try:
            with open_dataset(path, _connection(path, name)) as variable:
                if variable.height == 1 and 1 < variable.width <= MAX_SIDE:
                    places = variable.read(1)[0].astype(np.float64)
                    return name, places if (np.abs(places) < 1e15).all() else None
                return name, None
        except UserError:
            continue
    return "", None


def _check_classic(path: Path) -> None:
    """The library reads whatever has been cut off a file as zeros, and may crash on a faulty header."""
    length = path.stat().st_size
    with path.open("rb") as file:
        magic = file.read(4)
        if magic not in (b"CDF\x01", b"CDF\x02"):
            return

        def number(below: float = length, width: int = 4) -> int:
            if len(data := file.read(width)) < width or int.from_bytes(data, "big") >= below:
                raise damaged(path, "its header is faulty, or promises more than there is")
            return int.from_bytes(data, "big")

        def skip(count: int) -> None:
            file.seek(count + -count % 4, 1)

        def entries() -> range:
            number(13)  # Says what the list is of.
            return range(number())

        def skip_attributes() -> None:
            for _ in entries():
                skip(number(257))
                skip(_TYPE_BYTES[number(7)] * number())

        records, sides, needed = number(math.inf), [], 0
        if length <= records < 2**32 - 1:  # All ones stands for a number that was never written.
            raise damaged(path, f"it promises {records} records")
        for _ in entries():
            skip(number(257))
            sides.append(number(2**31) or min(records, 1))  # Only the first record of a series is counted.
        skip_attributes()
        for _ in entries():
            skip(number(257))
            count = math.prod(sides[number(len(sides))] for _ in range(number(1025)))
            skip_attributes()
            size, _, start = _TYPE_BYTES[number(7)], number(math.inf), number(math.inf, 4 * magic[3])
            needed = max(needed, start + count * size if count else 0)
    if length < needed:
        raise damaged(path, f"it has {length} bytes of {needed}")
