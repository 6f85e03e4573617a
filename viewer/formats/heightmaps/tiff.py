"""TIFF. GDAL reads them all. Without rasterio, Pillow reads the plain ones and those that we export."""

from dataclasses import replace
from pathlib import Path

from viewer.errors import UserError
from viewer.formats import tiff
from viewer.formats.heightmaps.images import open_image, read_image
from viewer.formats.heightmaps.limits import TooLarge, is_installed, needs
from viewer.formats.heightmaps.raster import Options, Raster, Samples
from viewer.formats.sidecar import read_sidecar
from viewer.worlds.place import Transform


def read_tiff(path: Path, options: Options) -> Raster:
    if is_installed("rasterio"):
        from viewer.formats.heightmaps.datasets import read_dataset

        return read_dataset(path, options)
    try:
        with open_image(path) as image:
            tags = dict(getattr(image, "tag_v2", {}))
    except TooLarge:
        raise
    except UserError as error:
        raise needs(path, "rasterio") from error
    layout = (tags.get(tiff.BITS), tags.get(tiff.SAMPLE_FORMAT, (1,)))
    known = layout in (((8,), (1,)), ((16,), (1,))) or (layout == ((32,), (3,)) and tags.get(tiff.COMPRESSION, 1) == 1)
    is_placed = (tiff.GEO_KEYS in tags or tiff.TRANSFORM in tags) and not read_sidecar(path)
    if not known or is_placed or tags.get(tiff.NODATA, "nan") != "nan":
        raise needs(path, "rasterio")
    raster = read_image(path, options)
    if tiff.PIXEL_SCALE in tags:
        (dx, dy), (column, row, _, x, y) = tags[tiff.PIXEL_SCALE][:2], tags.get(tiff.TIE_POINT, (0,) * 5)[:5]
        raster = replace(raster, transform=Transform(dx, 0, x, 0, -dy, y).window(-column, -row), is_survey=True)
    if tags.get(tiff.PHOTOMETRIC) == 0 and layout[0] == (16,):  # Pillow inverts only bytes.
        decode = raster.decode

        def white_is_zero() -> Samples:
            return replace(decode(), levels=(65535, 0))

        return replace(raster, decode=white_is_zero)
    return raster
