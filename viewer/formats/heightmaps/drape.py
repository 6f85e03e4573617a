"""The image that is draped over a map: placed by its coordinates if both have them, and otherwise stretched."""

import os
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from viewer.formats.heightmaps import beside
from viewer.formats.heightmaps.images import read_picture
from viewer.formats.heightmaps.limits import INSTALL, check_readable, is_installed, needs, start_of
from viewer.formats.heightmaps.raster import notify
from viewer.formats.heightmaps.readers import BY_SUFFIX, GDAL
from viewer.formats.tiff import PIXEL_SCALE, TRANSFORM, is_tiff, read_tags
from viewer.worlds.heightmap.data import Elevation

LONGEST_SIDE = 8192


def read_colours(path: Path, data: Elevation) -> NDArray[np.uint8]:
    """sRGB [row from the south, column, channel]. If it leaves ground bare, it has alpha, and is multiplied by that."""
    check_readable(path)
    is_picture = BY_SUFFIX.get(path.suffix.lower()) != GDAL
    has_tags = is_tiff(start_of(path)) and read_tags(path, PIXEL_SCALE, TRANSFORM)
    if has_tags or not is_picture or os.path.isfile(f"{path}.aux.xml") or beside.world_file_of(path):
        if is_installed("rasterio"):
            from viewer.formats.heightmaps.orthophotos import read_orthophoto

            if (colours := read_orthophoto(path, data, LONGEST_SIDE)) is not None:
                return colours[::-1]
        elif not is_picture:
            raise needs(path, "rasterio")
        else:
            notify(
                f"{path.name} was stretched over the map, as placing it by its coordinates needs rasterio. {INSTALL}"
            )
    return read_picture(path, LONGEST_SIDE)[::-1]
