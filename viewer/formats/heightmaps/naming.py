"""What names tell: which of several grids holds the heights, and where a tile lies."""

import math
import re
from pathlib import Path
from typing import NamedTuple

from viewer.formats.heightmaps.earth import WEB_SPHERE
from viewer.worlds.place import Transform

_HEIGHTS = {"height", "heights", "heightmap", "elevation", "elev", "dem", "z", "topo", "topography", "altitude",
            "bathymetry", "depth", "orog", "surface"}  # fmt: skip
_ADDRESS = re.compile(r"(?:^|\D)(\d{1,2})([/_-])(\d{1,9})\2(\d{1,9})(?:@\dx)?$")
_COLUMN_AND_ROW = re.compile(r"(.*?)(?:^|[_ -])x(-?\d{1,6})[_ -]?y(-?\d{1,6})(\D*)", re.IGNORECASE)
_TILE_SIDES = {side + border for side in (256, 512, 1024) for border in (0, 1, 2, 4)}


def likely_heights(names: list[str]) -> list[str]:
    return [name for name in names if name.lower() in _HEIGHTS] or names


class Address(NamedTuple):
    """That of a web map's tile. Rows count from the north."""

    zoom: int
    column: int
    row: int

    def transform(self, side: int) -> Transform:
        """In Web Mercator, for a tile of so many pixels each way."""
        equator = 2 * math.pi * WEB_SPHERE.radius
        span = equator / 2**self.zoom
        return Transform(
            span / side, 0, self.column * span - equator / 2, 0, -span / side, equator / 2 - self.row * span
        )

    def __str__(self) -> str:
        return "{}/{}/{}".format(*self)


def address_of(path: Path) -> Address | None:
    """From a name such as 10/906/404.png or 10-906-404.png."""
    found = _ADDRESS.search(path.with_suffix("").as_posix())
    if not found:
        return None
    address = Address(*(int(found[group]) for group in (1, 3, 4)))
    return address if address.zoom <= 24 and max(address[1:]) < 2**address.zoom else None


def may_be_a_date(path: Path, side: int) -> bool:
    """Whether the numbers of an address are as likely a date or a time of day, as in survey_12_01_25.png."""
    found = _ADDRESS.search(path.with_suffix("").as_posix())
    assert found
    zoom, middle, last = (int(found[group]) for group in (1, 3, 4))
    has_year = 1900 <= last <= 2100 and 1 <= middle <= 31
    if not has_year and max(middle, last) > 99:
        return False
    is_padded = any(len(found[group]) == 2 and found[group][0] == "0" for group in (1, 3, 4))
    is_polar = last < 0.1 * 2**zoom  # Beyond 80 degrees north, where most dates would put it.
    if found[2] == "/" or not (has_year or middle < 60):
        return is_padded
    is_tile = re.fullmatch(r"(.*(tile|terrain|terrarium|rgb|dem)\D*)?\d+\D\d+\D\d+(@\dx)?", path.stem, re.IGNORECASE)
    return has_year or is_padded or is_polar or side not in _TILE_SIDES or not is_tile


def column_and_row(path: Path) -> tuple[str, int, int] | None:
    """From a name such as island_x0_y1.png: the rest of the name, and the two numbers."""
    found = _COLUMN_AND_ROW.fullmatch(path.stem)
    return (f"{found[1]}{found[4]}{path.suffix}", int(found[2]), int(found[3])) if found else None
