"""TIFF and GeoTIFF, through rasterio. Without it, Pillow reads the plain ones and those that we export."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from viewer.errors import Notice, UserError, shown
from viewer.formats.heightmaps.colours import from_channels
from viewer.formats.heightmaps.earth import metres_of
from viewer.formats.heightmaps.images import open_image, read_image
from viewer.formats.heightmaps.limits import check_size, damaged
from viewer.worlds.heightmap.data import Elevation

_BITS, _COMPRESSION, _SAMPLE_FORMAT, _PIXEL_SCALE, _TRANSFORM, _GEO_KEYS, _NODATA = (
    258,
    259,
    339,
    33550,
    34264,
    34735,
    42113,
)
_FEET = {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us survey foot": 1200 / 3937, "us-ft": 1200 / 3937}


def read_tiff(path: Path, options: Mapping[str, Any]) -> Elevation:
    try:
        import rasterio
    except ImportError:
        return _read_plain(path, options)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(path, driver="GTiff") as dataset:
                return _read_dataset(path, dataset, options)
    except UnicodeEncodeError as error:
        raise UserError(f"rasterio cannot open {path}, as its name is not valid Unicode. Rename it.") from error
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError) as error:
        raise damaged(path, error.__cause__ or error) from error


def _read_plain(path: Path, options: Mapping[str, Any]) -> Elevation:
    needs_extra = UserError(f'{path} needs rasterio, an optional extra. In the clone, run: pip install ".[geo]"')
    try:
        with open_image(path) as image:
            tags = dict(getattr(image, "tag_v2", {}))
    except UserError as error:
        raise needs_extra from error
    layout = (tags.get(_BITS), tags.get(_SAMPLE_FORMAT, (1,)))
    known = layout in (((8,), (1,)), ((16,), (1,))) or (layout == ((32,), (3,)) and tags.get(_COMPRESSION, 1) == 1)
    if not known or _GEO_KEYS in tags or _TRANSFORM in tags or tags.get(_NODATA, "nan") != "nan":
        raise needs_extra
    data = read_image(path, options)
    return replace(data, spacing=tags[_PIXEL_SCALE][:2], unit="metres") if _PIXEL_SCALE in tags else data


def _read_dataset(path: Path, dataset: Any, options: Mapping[str, Any]) -> Elevation:
    check_size(path, dataset.width, dataset.height)
    roles = [role.name for role in dataset.colorinterp]
    bands = [str(band) for band, role in enumerate(roles, 1) if role != "alpha"]
    is_picture = roles[:3] == ["red", "green", "blue"] and not options["band"]
    if "complex" in dataset.dtypes[0]:
        raise UserError(f"{path} holds complex numbers. Save the heights as integers or floats.")
    if not is_picture and (options["band"] not in bands if options["band"] else len(bands) != 1):
        raise UserError(f"{path} has the bands {shown(', '.join(bands))}. Choose the heights with --set band=N.")
    band = int(options["band"] or bands[0])

    # A file may run from the south or from the east.
    transform = dataset.transform
    placed = not transform.is_identity
    upright = np.s_[:: -1 if placed and transform.e > 0 else 1, :: -1 if transform.a < 0 else 1]
    masked = any(flag.name == "per_dataset" for flag in dataset.mask_flag_enums[band - 1])
    hidden = dataset.read_masks(band)[upright] == 0 if masked else None
    spacing = _spacing(dataset) if placed else None
    kind = "GeoTIFF" if placed else "TIFF"
    if is_picture or roles[0] == "palette":
        if is_picture:
            pixels = np.moveaxis(dataset.read((1, 2, 3)), 0, -1)
        else:
            palette = dataset.colormap(1)
            pixels = np.array([palette[index][:3] for index in range(len(palette))], np.uint8)[dataset.read(1)]
        data = from_channels(path, pixels[upright], kind, options["encoding"], hidden)
        return replace(data, spacing=spacing or data.spacing)

    unit, nodata = (dataset.units[band - 1] or "").lower(), dataset.nodatavals[band - 1]
    if not unit and dataset.crs and "f" in dataset.crs.linear_units.lower() and options["scale"] == 1:
        message = f"{path.name} is mapped in feet. If its heights are feet too, add --set scale=0.3048."
        warnings.warn(message, Notice, stacklevel=1)
    factor = _FEET.get(unit, 1.0)
    return Elevation(
        dataset.read(band)[upright], f"{dataset.dtypes[band - 1]} {kind}", dataset.scales[band - 1] * factor,
        dataset.offsets[band - 1] * factor, () if nodata is None else (nodata,), hidden, spacing,
        "metres" if placed else None,
    )  # fmt: skip


def _spacing(dataset: Any) -> tuple[float, float]:
    """The size of the middle cell on the ground, in metres."""
    transform, crs = dataset.transform, dataset.crs
    dx, dy = math.hypot(transform.a, transform.d), math.hypot(transform.b, transform.e)
    y = transform.f + (transform.d * dataset.width + transform.e * dataset.height) / 2
    if crs and crs.is_geographic:
        return metres_of(dx, dy, y)
    if not crs or not crs.is_projected:
        return dx, dy
    factor, projection = crs.linear_units_factor[1], crs.to_dict()
    if projection.get("proj") in ("merc", "webmerc") and not projection.get("lat_ts"):
        # Mercator's metres are true only on the equator. Other projections are chosen to be nearly true where used.
        factor /= math.cosh(min(abs(y * factor - projection.get("y_0", 0)) / projection.get("a", 6378137), 5))
    return dx * factor, dy * factor
