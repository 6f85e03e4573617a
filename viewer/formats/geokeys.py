"""A coordinate system as GeoTIFF's tags."""

import tempfile
from pathlib import Path

from viewer.formats.heightmaps.earth import DEGREES, WEB_MERCATOR
from viewer.formats.heightmaps.limits import is_installed
from viewer.formats.tiff import GEO_KEYS, GEO_NUMBERS, GEO_TEXT, Tags, read_tags

_BUILT_IN = {DEGREES: (2, 2048, 4326), WEB_MERCATOR: (1, 3072, 3857)}  # The kind of model, a key and its code.


def geo_tags(crs: str) -> Tags:
    """None at all if GeoTIFF cannot hold it, or if that needs rasterio. GDAL writes them, for a single pixel."""
    if crs in _BUILT_IN:
        model, key, code = _BUILT_IN[crs]
        return {GEO_KEYS: (1, 1, 0, 3, 1024, 0, 1, model, 1025, 0, 1, 1, key, 0, 1, code)}
    if not crs or not is_installed("rasterio"):
        return {}
    import rasterio

    from viewer.formats.heightmaps.offline import offline
    from viewer.formats.heightmaps.projections import parse

    with tempfile.TemporaryDirectory() as folder, offline(GDAL_PAM_ENABLED="NO"):
        pixel = Path(folder, "pixel.tif")
        rasterio.open(pixel, "w", "GTiff", 1, 1, 1, parse(crs), rasterio.Affine.scale(2, -2), "uint8").close()
        with rasterio.open(pixel) as dataset:
            return read_tags(pixel, GEO_KEYS, GEO_NUMBERS, GEO_TEXT) if dataset.crs else {}
