"""Finds the values that mark missing heights in a file that does not declare them."""

from viewer.worlds.heightmap.data import Elevation, extremes

_LOW = (-999, -999.9, -999.99, -9998, -9999, -9999.9, -9999.99, -32766, -32767, -99999, -999999, -9999999, -(2**31),
        1 - 2**31)  # fmt: skip
_HIGH = (9999, 9999.9, 32767, 32768, 55537, 65535, 99999, 999999, 9999999, 2**31 - 1, 2**32 - 1)
"""32768 and 55537 are -32768 and -9999 as unsigned words."""

_HIGHEST_GROUND = 9000


def undeclared_markers(data: Elevation, is_measured: bool) -> list[float]:
    """The usual markers that the stored values hold, and that lie far from all the others.

    Unless `is_measured`, the highest value may be the white of a picture, and more is asked of it.
    """
    kind = data.stored.dtype
    usual = [float(kind.type(value)) if kind.kind == "f" else value for value in _LOW + _HIGH if _holds(data, value)]
    lowest, highest, _ = data.stored_summary
    if lowest not in usual and highest not in usual:
        return []
    present = [value for value in usual if lowest <= value <= highest]
    found: set[float] = set()
    lowest, highest, _ = extremes(data.stored, data.hidden, data.nodata, present, found)
    if lowest > highest:  # There is nothing else.
        return [value for value in found if value <= -9998]

    def is_apart(marker: float) -> bool:
        if marker < 0:
            return lowest > marker / 2 or (-10000 < marker <= -9998 and lowest > marker + 1000)
        if not is_measured:
            return lowest < highest < min(marker / 2, _HIGHEST_GROUND)
        return highest < marker / 2 or (marker < 10000 and highest < marker - 1000)

    return sorted(filter(is_apart, found))


def _holds(data: Elevation, value: float) -> bool:
    """Whether the type has the value. Half floats round them all to ordinary heights."""
    kind = data.stored.dtype
    return kind.itemsize > 2 if kind.kind == "f" else value % 1 == 0
