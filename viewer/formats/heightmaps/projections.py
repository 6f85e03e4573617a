"""Coordinate systems as GDAL and PROJ understand them. This module needs rasterio."""

import json
import math
import re
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import rasterio.warp
from rasterio.crs import CRS
from rasterio.io import DatasetReader

from viewer.caching import cached
from viewer.formats.heightmaps.earth import WEB_SPHERE, WGS84, Ellipsoid
from viewer.formats.heightmaps.offline import GDAL_ERRORS, offline
from viewer.formats.heightmaps.systems import System
from viewer.worlds.place import EARTH

Json = dict[str, Any]
"""PROJJSON."""

_RADII = {EARTH: 6371e3, "Moon": 1737.4e3, "Mars": 3390e3, "Mercury": 2440e3, "Venus": 6052e3}
_REVERSED_AXES = {("west", "south"): (-1, 0, 0, -1), ("south", "west"): (0, -1, -1, 0)}


def parse(text: str) -> CRS | None:
    """Never by `from_user_input`, which takes a URL or a file's name too."""
    text = text.strip()
    try:
        with offline():
            if found := re.fullmatch(r"EPSG:([0-9]{1,9})", text, re.IGNORECASE):
                return CRS.from_epsg(int(found[1]))
            if text.startswith("+proj="):
                return CRS.from_proj4(text)
            return CRS.from_wkt(text) if re.match(r"\w+\s*[\[(]", text) else _from_arcinfo(text)
    except GDAL_ERRORS:
        return None


def _from_arcinfo(text: str) -> CRS | None:
    """rasterio reaches GDAL's parser of the old keyword form only through a grid that has such a .prj."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "grid.asc").write_text("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 2\n0\n")
        Path(folder, "grid.prj").write_text(text, "utf-8")
        with DatasetReader(Path(folder, "grid.asc"), driver="AAIGrid") as dataset:
            return dataset.crs or None


@cached(8)
def interpret(text: str) -> System | None:
    crs = parse(text)
    if not crs:
        return None
    try:
        with offline():
            return _system(crs)
    except (*GDAL_ERRORS, KeyError):
        return None


def _unbound(part: Json) -> Json:
    """Without the shift to WGS 84 that may be wrapped round it."""
    return part.get("source_crs", part)


def _size_of(unit: str | Json) -> tuple[str, float]:
    """Its name, and its size in metres or radians."""
    if isinstance(unit, str):
        return unit, math.pi / 180 if unit == "degree" else 1.0
    return unit["name"], unit["conversion_factor"]


def _length(value: float | Json) -> float:
    return value["value"] * _size_of(value["unit"])[1] if isinstance(value, dict) else value


def _ellipsoid(part: Json) -> Ellipsoid | None:
    while "base_crs" in part:
        part = part["base_crs"]
    figure = (part.get("datum") or part.get("datum_ensemble") or {}).get("ellipsoid")
    if figure is None:
        return None
    radius = _length(figure.get("radius") or figure["semi_major_axis"])
    if "semi_minor_axis" in figure:
        return Ellipsoid(radius, 1 - _length(figure["semi_minor_axis"]) / radius)
    return Ellipsoid(radius, 1 / figure["inverse_flattening"] if figure.get("inverse_flattening") else 0.0)


def _system(crs: CRS) -> System | None:
    whole = _unbound(crs.to_dict(projjson=True))
    parts = whole.get("components", [whole])
    flat = _unbound(parts[0])
    axes = [axis for part in parts for axis in _unbound(part)["coordinate_system"]["axis"]]
    if len(axes) < 2 or axes[0]["direction"].startswith("geocentric"):
        return None
    horizontal = CRS.from_user_input(json.dumps(parts[0])) if len(parts) > 1 else crs

    upward = next((axis for axis in axes[2:] if axis["direction"] in ("up", "down")), None)
    height_unit, height_metres = _size_of(upward["unit"]) if upward else ("", None)
    is_depth = upward is not None and upward["direction"] == "down"
    _, unit = _size_of(axes[0]["unit"])
    is_angular = flat["coordinate_system"]["subtype"] in ("ellipsoidal", "spherical")

    figure, body, shape, unproject, locate = _ellipsoid(flat), EARTH, WGS84, None, None
    if figure:
        body = next((name for name, size in _RADII.items() if abs(figure.radius / size - 1) < 0.01), "another body")
        own = CRS.from_dict(proj="longlat", a=figure.radius, b=figure.radius * (1 - figure.flattening))
        unproject = partial(_transformed, horizontal, own)
        locate = partial(_transformed, horizontal, CRS.from_epsg(4326)) if body == EARTH else unproject
        terms = horizontal.to_dict()
        method = flat.get("conversion", {}).get("method", {}).get("name", "")  # Older rasterio has no terms for a code.
        is_web = "Pseudo Mercator" in method or (terms.get("proj") == "merc" and terms.get("nadgrids") == "@null")
        shape = figure if body != EARTH else WEB_SPHERE if is_web else WGS84

    code = horizontal.to_epsg() if body == EARTH and figure else None
    known = CRS.from_epsg(code).to_dict(projjson=True) if code else flat
    box, name = known.get("bbox"), "" if known["name"] in ("unknown", "unnamed") else known["name"]
    name = name or flat.get("conversion", {}).get("method", {}).get("name") or "longitude and latitude"
    return System(
        crs=(crs if height_metres == 1 and not is_depth else horizontal).to_wkt(version="WKT2_2019"),
        name=f"{name} (EPSG:{code})" if code else name,
        is_angular=is_angular, unit=round(math.degrees(unit), 13) if is_angular else unit,
        axes=_REVERSED_AXES.get((axes[0]["direction"], axes[1]["direction"]), (1, 0, 0, 1)),
        height_unit=height_unit, height_metres=height_metres, is_depth=is_depth,
        body=body, shape=shape, unproject=unproject, locate=locate,
        area=box and (box["west_longitude"], box["south_latitude"], box["east_longitude"], box["north_latitude"]),
    )  # fmt: skip


def _transformed(source: CRS, target: CRS, x: float, y: float) -> tuple[float, float] | None:
    try:
        with offline():
            (longitude,), (latitude,) = rasterio.warp.transform(source, target, [x], [y])
    except GDAL_ERRORS:
        return None
    return (longitude, latitude) if math.isfinite(longitude + latitude) else None


def are_alike(first: str, second: str) -> bool:
    """Whether two spellings give the same place to the same x and y."""
    one, other = parse(first), parse(second)
    with offline():
        return bool(one and other and (one == other or _plan(one) == _plan(other) != {}))


def _plan(crs: CRS) -> Json:
    return {name: value for name, value in crs.to_dict().items() if name not in ("vunits", "geoidgrids", "geoid_crs")}
