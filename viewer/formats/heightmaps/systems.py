"""What a coordinate system means for a map: its units, its body, its place and its true distances."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

from viewer.formats.heightmaps.earth import DEGREES, WEB_MERCATOR, WEB_SPHERE, WGS84, Ellipsoid, from_web_mercator
from viewer.formats.heightmaps.limits import INSTALL, is_installed
from viewer.formats.heightmaps.raster import notify
from viewer.worlds.place import EARTH, Locator, Transform

_FACE_VALUE = 0.0025  # A grid that is this near to true, as UTM and national grids are, keeps its round cell size.
_STEP = 20.0  # Metres each way, over which a projection's scale is measured.
_FAR_OFF = 1e6  # Metres from the area that a system was made for.
_SMALL_CELL = 0.1


@dataclass(frozen=True)
class System:
    crs: str = ""
    """WKT or an EPSG code. It leaves out a vertical part that is not metres upward, as heights are converted."""
    name: str = ""
    is_angular: bool = False
    unit: float = 1.0
    """That of x and y, in metres or in degrees."""
    axes: tuple[int, int, int, int] = (1, 0, 0, 1)
    """How far east x and y lead, then how far north. A few grids count westward and southward."""
    height_unit: str = ""
    height_metres: float | None = None
    is_depth: bool = False
    body: str = EARTH
    shape: Ellipsoid = WGS84
    unproject: Locator | None = None
    """To longitude and latitude on `shape`, with no change of datum."""
    locate: Locator | None = None
    """The same for people, which on Earth means WGS 84."""
    area: tuple[float, float, float, float] | None = None
    """The west, south, east and north of the area that it was made for."""


IN_DEGREES = System(DEGREES, "WGS 84 (EPSG:4326)", is_angular=True, locate=lambda x, y: (x, y))
_BUILT_IN = {
    "": System(),
    DEGREES: IN_DEGREES,
    WEB_MERCATOR: System(WEB_MERCATOR, "WGS 84 / Pseudo-Mercator (EPSG:3857)", shape=WEB_SPHERE,
                         unproject=from_web_mercator, locate=from_web_mercator),
}  # fmt: skip


def system_of(crs: str, path: Path) -> System:
    """`crs` is what the file at `path` declares."""
    if crs in _BUILT_IN:
        return _BUILT_IN[crs]
    if is_installed("rasterio"):
        from viewer.formats.heightmaps.projections import interpret

        system = interpret(crs)
        if system is None:
            notify(f"the coordinate system of {path.name} cannot be understood, and was not used. Check its spacing.")
    else:
        notify(f"the projection and height unit of {path.name} need rasterio, and were not used. {INSTALL}")
        system = _grid_unit_alone(crs)
    # ArcInfo's old .prj has a line for the unit of the heights, which GDAL passes over.
    if found := re.search(r"^\s*Zunits[ \t]+([A-Za-z]\S*)", crs, re.MULTILINE | re.IGNORECASE):
        return replace(system or System(), height_unit=found[1])
    return system or System()


def _grid_unit_alone(crs: str) -> System:
    """Enough of a .prj for an ASCII grid to open without PROJ."""
    text = crs.upper()
    if re.match(r"\s*(GEOGC|PROJECTION\s+GEOGRAPHIC)", text):
        return replace(IN_DEGREES, crs=crs, name="")
    units = re.findall(r'UNIT\["[^"]*",\s*([0-9]+\.?[0-9]*)', re.split(r"VERT_?C", text)[0])
    return System(crs, unit=float(units[-1]) if units else 0.3048 if re.search(r"^UNITS\s+FEET", text, re.M) else 1.0)


def seems_in_degrees(transform: Transform, size: tuple[int, int]) -> bool:
    """For a grid with no stated system: small cells at a possible longitude and latitude, or the whole globe."""
    cell = max(math.hypot(transform.a, transform.d), math.hypot(transform.b, transform.e))
    xs, ys = zip(*(transform.at(column, row) for column in (0, size[0]) for row in (0, size[1])), strict=True)
    if max(map(abs, xs)) > 360 + cell or max(map(abs, ys)) > 90 + cell:
        return False
    is_globe = abs(max(xs) - min(xs) - 360) <= 1.01 * cell and min(ys) < -50 and max(ys) > 50
    from_origin = min(map(abs, xs)) < 0.51 * cell and min(map(abs, ys)) < 0.51 * cell
    return is_globe or (cell < _SMALL_CELL and not from_origin)


def ground_spacing(system: System, transform: Transform, size: tuple[int, int]) -> tuple[tuple[float, float], str]:
    """The width and the height of the middle cell in metres, and why they may be untrue, if they may."""
    x, y = transform.at(size[0] / 2, size[1] / 2)
    steps = ((transform.a, transform.d), (transform.b, transform.e))
    if system.is_angular:
        across, along = (
            math.hypot(*system.shape.metres_of(east * system.unit, north * system.unit, y * system.unit))
            for east, north in steps
        )
        return (across, along), ""
    stated = math.hypot(*steps[0]) * system.unit, math.hypot(*steps[1]) * system.unit
    if system.unproject is None:
        return stated, ""

    true = []
    for (dx, dy), length in zip(steps, stated, strict=True):
        first, last = (system.unproject(x + dx * way / length, y + dy * way / length) for way in (-_STEP, _STEP))
        if not (first and last):
            return stated, "it lies outside its projection"
        true.append(length * math.dist(system.shape.point(*first), system.shape.point(*last)) / (2 * _STEP))
    if system.shape != WEB_SPHERE and all(abs(a / b - 1) < _FACE_VALUE for a, b in zip(true, stated, strict=True)):
        return stated, ""
    if not min(true) > 0 or (first and _is_far_off(system, *first)):
        return stated, "it lies far outside the area that its coordinate system is for"
    return (float(f"{true[0]:.9g}"), float(f"{true[1]:.9g}")), ""


def _is_far_off(system: System, longitude: float, latitude: float) -> bool:
    """Such coordinates are a site's own, under the name of a zone that has the right unit."""
    if system.area is None:
        return False
    west, south, east, north = system.area
    within = (longitude - west) % 360 <= ((east - west) % 360 or 360)
    nearest = [
        system.shape.point(side, min(max(latitude, south), north)) for side in ([longitude] if within else (west, east))
    ]
    return min(math.dist(point, system.shape.point(longitude, latitude)) for point in nearest) > _FAR_OFF
