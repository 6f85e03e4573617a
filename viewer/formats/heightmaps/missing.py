"""Which samples are missing. It is judged on the stored values, so that no scale, offset or unit can hide a marker."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.raster import Options, Raster, Samples, notify
from viewer.text import number_of
from viewer.worlds.heightmap.data import VOID, Elevation, extremes

_LOW = (-999, -999.9, -999.99, -9998, -9999, -9999.9, -9999.99, -32766, -32767, -99999, -999999, -9999999, -(2**31),
        1 - 2**31)  # fmt: skip
_HIGH = (9999, 9999.9, 32767, 32768, 55537, 65535, 99999, 999999, 9999999, 2**31 - 1, 2**32 - 1)
"""32768 and 55537 are -32768 and -9999 as unsigned words."""

HIGHEST_GROUND = 9000


def with_missing(raster: Raster, samples: Samples, options: Options) -> tuple[Elevation, list[float]]:
    """The stored values with all that marks them missing, and those of the markers that nobody declared."""
    words = [] if options["nodata"].strip().lower() in ("", "none") else options["nodata"].split(",")
    given = [number_of(word) for word in words]
    if None in given:
        raise UserError(f"nodata takes numbers, such as -9999 or -9999,32767, or none, not {shown(options['nodata'])}.")
    nodata = (*samples.values.nodata, *(value for value in given if value is not None))
    searches = not (raster.exported or samples.is_settled or (options["nodata"] and not words))
    is_unsigned = samples.stored.dtype.kind == "u"
    nodata += (VOID,) if searches and not is_unsigned else ()
    data = Elevation(samples.stored, samples.kind, nodata=nodata, hidden=samples.hidden)
    is_measured = bool(raster.transform and not samples.is_picture) or not is_unsigned
    markers = _undeclared_markers(data, is_measured) if searches else []
    return replace(data, nodata=(*nodata, *markers)) if markers else data, markers


def tell_of_markers(path: Path, markers: Iterable[float]) -> list[str]:
    """Gives a notice, and returns the guess for `info`."""
    listed = " and ".join(f"{value:.10g}" if value % 1 == 0 else f"{value:g}" for value in sorted(markers))
    if listed:
        notify(f"{path.name} has heights of {listed}, far from the rest. They are taken as missing.")
    return [f"{listed} marks a missing height (nodata)"] if listed else []


def _undeclared_markers(data: Elevation, is_measured: bool) -> list[float]:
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
            return lowest < highest < min(marker / 2, HIGHEST_GROUND)
        return highest < marker / 2 or (marker < 10000 and highest < marker - 1000)

    return list(filter(is_apart, found))


def _holds(data: Elevation, value: float) -> bool:
    """Whether the type has the value. Half floats round them all to ordinary heights."""
    kind = data.stored.dtype
    return kind.itemsize > 2 if kind.kind == "f" else value % 1 == 0
