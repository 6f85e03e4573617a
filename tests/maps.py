"""Small height maps for tests, and the way to read one back through the public API."""

import warnings
from typing import NamedTuple

import numpy as np
import pytest
from PIL import Image

import viewer
from viewer.errors import Notice
from viewer.scene import world_of


def hills(width=48, height=32, top=60000):
    """Smooth whole numbers with no symmetry, row 0 at the north."""
    row, column = np.indices((height, width))
    waves = np.sin(column / 7 + 1) * np.cos(row / 9) + 0.3 * np.sin((column + 2 * row) / 11) + column / width
    return np.rint((waves - waves.min()) / np.ptp(waves) * top).astype(np.int64)


def opened(path, **params):
    return world_of(viewer.open_scene(path, params=params))


def samples(path, **params):
    """The height at every (column, row) times the spacing, with row 0 at the north."""
    scene = viewer.open_scene(path, params=params)
    (width, height), (dx, dy) = world_of(scene).data.size, world_of(scene).spacing
    return viewer.heights(scene, np.arange(width) * dx, np.arange(height)[::-1, None] * dy)


UTM = (10, 0, 500000, 0, -10, 5000320)


def ground(dtype="float32"):
    """48x32 heights from 200 to 670."""
    return (hills(top=470) + 200).astype(dtype)


def write_raster(path, bands, crs="EPSG:32632", transform=UTM, driver="GTiff", declare=None, **profile):
    """Through GDAL. `bands` is [row, column] or [band, row, column], and `declare` has attributes of the dataset."""
    rasterio = pytest.importorskip("rasterio")
    bands = bands[None] if bands.ndim == 2 else bands
    count, height, width = bands.shape
    place = transform and rasterio.Affine(*transform)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with rasterio.open(path, "w", driver, width, height, count, crs, place, bands.dtype, **profile) as dataset:
            for name, value in (declare or {}).items():
                setattr(dataset, name, value)
            dataset.write(bands)
    return path


def write_ascii(path, heights, corner=(500000, 5000000), cell=10, prj=None):
    header = "ncols {1}\nnrows {0}\nxllcorner {2}\nyllcorner {3}\ncellsize {4}".format(*heights.shape, *corner, cell)
    np.savetxt(path, heights, "%.10g", header=header, comments="")
    if prj:
        path.with_suffix(".prj").write_text(prj)
    return path


def write_colours(path, codes):
    """24-bit numbers as red, green and blue."""
    codes = np.rint(codes).astype(int) & 0xFFFFFF
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.stack([codes >> 16, codes >> 8 & 255, codes & 255], axis=-1).astype(np.uint8)).save(path)
    return path


class Reading(NamedTuple):
    heights: np.ndarray
    spacing: tuple[float, float]
    facts: dict[str, str]
    notices: str


def read(path, **params):
    """All that a user learns of a file that is opened for the first time."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Notice)
        heights, world = samples(path, **params), opened(path, **params)
    notices = "\n".join(str(entry.message) for entry in caught if entry.category is Notice)
    return Reading(heights, world.spacing, world.facts(), notices)
