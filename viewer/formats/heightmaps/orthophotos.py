"""Brings a georeferenced image onto a map's grid. This module needs rasterio."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rasterio import warp
from rasterio.crs import CRS
from rasterio.enums import Resampling
from rasterio.transform import Affine

from viewer.formats.heightmaps import beside
from viewer.formats.heightmaps.datasets import crs_of, transform_of
from viewer.formats.heightmaps.earth import DEGREES
from viewer.formats.heightmaps.limits import check_size
from viewer.formats.heightmaps.offline import GDAL_ERRORS, open_dataset
from viewer.formats.heightmaps.projections import parse
from viewer.formats.heightmaps.raster import notify
from viewer.formats.heightmaps.systems import seems_in_degrees
from viewer.worlds.heightmap.data import Elevation
from viewer.worlds.place import Transform

Pixels = NDArray[np.uint8]
"""Red, green, blue and alpha, each [row, column]."""

_PROBES = 33  # Points each way across the map, by which its outline in the image is found.
_ANY_GRID = "EPSG:3857"  # GDAL wants a system even where both grids have the same one.


def read_orthophoto(path: Path, data: Elevation, longest_side: int) -> NDArray[np.uint8] | None:
    """[row from the north, column, channel], or None for an image that has no coordinates after all."""
    with open_dataset(path) as dataset:
        check_size(path, dataset.width, dataset.height)
        own, size = transform_of(dataset) or beside.world_file_of(path), (dataset.width, dataset.height)
        if own is None or not abs(own.a * own.e - own.b * own.d) > 0:
            return None
        place, whole = data.place, (0, 0, *size)
        if place:
            stated = crs_of(dataset) or beside.projection_of(path)
            source, target = _system(stated, own, size), _system(place.crs, place.transform, data.size)
            source, target = (source, target) if source and target and source != target else (parse(_ANY_GRID),) * 2
            columns, rows = _outline(place.transform, data.size, target, own, source)
            box = _box(columns, rows, size)
        if not place or box is None:
            return _stretched(path, dataset, longest_side)
        over_all = np.meshgrid(*(np.linspace(0, side, _PROBES) for side in size))
        if np.allclose([columns, rows], over_all, rtol=0, atol=0.01):
            return _finished(_read(dataset, whole, longest_side))

        pixels = _read(dataset, box, longest_side)
        shrunk = own.window(box[0], box[1], (box[2] - box[0]) / pixels.shape[2], (box[3] - box[1]) / pixels.shape[1])
        # As many pixels as the image has along the map's sides.
        sides = [
            np.nanmedian(np.hypot(np.diff(columns, axis=n), np.diff(rows, axis=n))) * (_PROBES - 1) for n in (1, 0)
        ]
        width, height = (
            min(max(round(side), min(count, 256)), longest_side)
            for side, count in zip(np.nan_to_num(sides), data.size, strict=True)
        )
        grid = place.transform.window(0, 0, data.size[0] / width, data.size[1] / height)
        placed = np.zeros((4, height, width), np.uint8)
        warp.reproject(
            pixels, placed, src_transform=Affine(*shrunk), src_crs=source, dst_transform=Affine(*grid), dst_crs=target,
            resampling=Resampling.bilinear,
        )  # fmt: skip
        if not placed[3].any():
            return _stretched(path, dataset, longest_side)
    if (share := np.count_nonzero(placed[3]) / placed[3].size) < 0.95:
        notify(f"{path.name} covers {share:.0%} of the map. The rest is tinted by its height.")
    return _finished(placed)


def _stretched(path: Path, dataset: Any, longest_side: int) -> NDArray[np.uint8]:
    notify(f"{path.name} and the map have no coordinates in common, so it was stretched over the whole map.")
    return np.moveaxis(_read(dataset, (0, 0, dataset.width, dataset.height), longest_side)[:3], 0, -1)


def _system(stated: str, transform: Transform, size: tuple[int, int]) -> CRS | None:
    """None where there is only a site's grid, or none at all, which the other file is then taken to share."""
    crs = parse(stated or (DEGREES if seems_in_degrees(transform, size) else ""))
    return crs if crs and (crs.is_geographic or crs.is_projected) else None


def _outline(grid: Transform, size: tuple[int, int], system: CRS, own: Transform, own_system: CRS) -> NDArray[Any]:
    """The image's columns and rows under a lattice of points on the map. They are NaN beyond its projection."""
    cells = np.empty((_PROBES, _PROBES, 2))
    points = [grid.at(i, j) for j in np.linspace(0, size[1], _PROBES) for i in np.linspace(0, size[0], _PROBES)]
    xs, ys = np.transpose(points)
    if system != own_system:
        try:
            xs, ys = np.array(warp.transform(system, own_system, xs, ys))
        except GDAL_ERRORS:
            return np.full((2, _PROBES, _PROBES), np.nan)
    cells.reshape(-1, 2)[:] = [
        own.cell_at(x, y) if math.isfinite(x + y) else (math.nan,) * 2
        for x, y in zip(xs.tolist(), ys.tolist(), strict=True)
    ]
    return np.moveaxis(cells, -1, 0)


def _box(columns: NDArray[Any], rows: NDArray[Any], size: tuple[int, int]) -> tuple[int, int, int, int] | None:
    """The left, top, right and bottom of the part of the image that is needed, if any is."""
    if np.isnan(columns).all():
        return None
    (left, right), (top, bottom) = (
        (max(math.floor(np.nanmin(cells)) - 2, 0), min(math.ceil(np.nanmax(cells)) + 2, side))
        for cells, side in zip((columns, rows), size, strict=True)
    )
    return (left, top, right, bottom) if left < right and top < bottom else None


def _read(dataset: Any, box: tuple[int, int, int, int], longest_side: int) -> Pixels:
    """A part of the image, multiplied by its alpha so that filtering brings no dark fringe."""
    left, top, right, bottom = box
    shape = (min(bottom - top, longest_side), min(right - left, longest_side))
    roles = [role.name for role in dataset.colorinterp]
    others = [band for band, role in enumerate(roles, 1) if role != "alpha"]
    named = [roles.index(role) + 1 for role in ("red", "green", "blue") if role in roles]
    bands = named if len(named) == 3 else others[:3] if len(others) >= 3 else others[:1]
    how = {
        "window": ((top, bottom), (left, right)),
        "resampling": Resampling.nearest if roles[0] == "palette" else Resampling.average,
    }
    stored = dataset.read(bands, out_shape=(len(bands), *shape), **how)
    pixels = np.empty((4, *shape), np.uint8)
    pixels[3] = dataset.read_masks(bands[0], out_shape=shape, **how)
    for band in bands[1:] if dataset.nodata is not None else ():  # A pixel is blank only if every channel is.
        pixels[3] |= dataset.read_masks(band, out_shape=shape, **how)
    if roles[0] == "palette":
        table = dataset.colormap(1)
        palette = np.array([table[index][:3] for index in range(len(table))], np.uint8)
        pixels[:3] = palette.T.take(stored[0], axis=1, mode="clip")
    elif stored.dtype == np.uint8:
        pixels[:3] = stored
    else:  # Satellites fill only a part of their 16 bits, so the brightest ground is made white.
        seen = stored[:, ::4, ::4][:, pixels[3, ::4, ::4] > 0]
        brightest = float(np.nanquantile(seen, 0.999)) if np.isfinite(seen).any() else 1.0
        white = 65535 if stored.dtype == np.uint16 and brightest > 16383 else max(brightest, 1e-9)
        for channel in range(3):
            pixels[channel] = np.nan_to_num(stored[channel % len(bands)].clip(0, white) * np.float32(255.99 / white))
    if pixels[3].min() < 255:
        for channel in pixels[:3]:
            channel[:] = channel.astype(np.uint16) * pixels[3] // 255
    return pixels


def _finished(pixels: Pixels) -> NDArray[np.uint8]:
    return np.moveaxis(pixels if pixels[3].min() < 255 else pixels[:3], 0, -1)
