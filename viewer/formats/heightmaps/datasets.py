"""Whatever raster GDAL reads, GeoTIFF among them. This module needs rasterio."""

import math
import re
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from viewer.errors import UserError, shown
from viewer.formats.heightmaps import netcdf, vrt
from viewer.formats.heightmaps.earth import DEGREES
from viewer.formats.heightmaps.limits import check_size, damaged, start_of
from viewer.formats.heightmaps.naming import likely_heights
from viewer.formats.heightmaps.offline import open_dataset
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values, notify
from viewer.formats.heightmaps.raw import is_signed
from viewer.formats.tiff import ORIENTATION, read_tags
from viewer.progress import tracked
from viewer.storage import Store, strips_of
from viewer.text import number_of, read_text
from viewer.worlds.place import Transform

_NAMES = {
    "AIG": "ArcInfo grid", "EHdr": "ESRI BIL or FLT", "HFA": "ERDAS Imagine", "netCDF": "NetCDF", "USGSDEM": "USGS DEM",
    "GSAG": "Surfer grid", "GSBG": "Surfer grid", "GS7BG": "Surfer grid", "GPKG": "GeoPackage",
    "JP2OpenJPEG": "JPEG 2000", "HDF5Image": "HDF5",
}  # fmt: skip
_CACHE_BYTES = 32 << 20  # Each block is read once, and GDAL would keep them all.


def read_dataset(path: Path, options: Options) -> Raster:
    whole = netcdf.checked_name(path) if path.is_file() else ""
    with open_dataset(path, whole) as dataset:
        parts = [] if dataset.count else _parts(dataset)
        if not parts:
            return _raster(path, whole, dataset, options["band"])
    names = [re.split(r"[:/]", part)[-1].strip('"') for part in parts]
    chosen = [options["band"]] if options["band"] else likely_heights([n for n in names if not n.endswith("nds")])
    if len(chosen) != 1 or chosen[0] not in names:
        raise UserError(f"{path} holds the grids {shown(', '.join(names))}. Choose one with --set band=NAME.")
    part = parts[names.index(chosen[0])]
    with open_dataset(path, part) as dataset:
        raster = _raster(path, part, dataset, "")
    return raster if options["band"] else replace(raster, guesses=(f"the heights are {chosen[0]} (band)",))


def _parts(dataset: Any) -> list[str]:
    return [name for key, name in dataset.tags(ns="SUBDATASETS").items() if key.endswith("_NAME")]


def transform_of(dataset: Any) -> Transform | None:
    if dataset.transform.is_identity:
        return None
    transform = Transform(*dataset.transform[:6])
    # This driver gives the rows from the north, with the transform of the file, whose rows run from the south.
    return transform.window(0, dataset.height, 1, -1) if dataset.driver == "Terragen" else transform


def crs_of(dataset: Any) -> str:
    return dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else ""


def values_of(dataset: Any, band: int) -> Values:
    tags = {name.lower(): text for name, text in dataset.tags(band).items()}
    words = re.split("[{},]", f"{tags.get('_fillvalue', '')},{tags.get('missing_value', '')}")
    markers = {dataset.nodatavals[band - 1], *map(number_of, words)}
    nodata = tuple(sorted(value for value in markers if value is not None and not math.isnan(value)))
    unit = dataset.units[band - 1] or tags.get("units") or tags.get("unit", "")
    title = tags.get("netcdf_varname") or dataset.descriptions[band - 1] or ""
    positive = tags.get("positive", "down" if title.lower() == "depth" else "").lower()
    if dataset.driver == "BAG":  # Its system counts depths, and its band holds heights.
        positive = "up"
    return Values(dataset.scales[band - 1], dataset.offsets[band - 1], nodata, unit, positive)


def read_auxiliary(path: Path) -> tuple[Transform | None, str, Values]:
    """What an .aux.xml declares. GDAL reads one only beside a raster, so a copy is put beside a single pixel."""
    with tempfile.TemporaryDirectory() as folder:
        Image.new("I;16", (1, 1)).save(Path(folder, "pixel.png"))
        Path(folder, "pixel.png.aux.xml").write_text(read_text(path, 64 << 20), "utf-8")
        with open_dataset(Path(folder, "pixel.png")) as dataset:
            return transform_of(dataset), crs_of(dataset), values_of(dataset, 1)


def _raster(path: Path, part: str, dataset: Any, wanted: str) -> Raster:
    if not dataset.count:
        raise UserError(f"{path} holds no raster. Give a file of heights in rows and columns.")
    check_size(path, dataset.width, dataset.height)
    _check_length(path, dataset)
    bands, guesses = _choose_bands(path, dataset, wanted)
    transform, crs = transform_of(dataset), crs_of(dataset)
    grid_unit = ""
    if dataset.driver == "netCDF":  # It names the units of its axes, and often no coordinate system.
        transform, grid_unit = netcdf.placed_by_axes(path, dataset, transform)
        if transform and not crs and grid_unit.lower().startswith("degree"):
            crs, guesses = DEGREES, (*guesses, "its degrees are on Earth (spacing)")
    if transform is None and (dataset.gcps[0] or dataset.tags(ns="GEOLOCATION")):
        notify(f"{path.name} is not on a regular grid, so its spacing is unknown. Regrid it with gdalwarp.")
    orientation = read_tags(path, ORIENTATION).get(ORIENTATION, (1,))[0] if dataset.driver == "GTiff" else 1

    def decode() -> Samples:
        with open_dataset(path, part, GDAL_CACHEMAX=cache) as dataset:
            return _samples(path, dataset, bands, as_stored=bool(wanted))

    row_of_blocks = dataset.block_shapes[0][0] * dataset.width * sum(np.dtype(kind).itemsize for kind in dataset.dtypes)
    cache = max(_CACHE_BYTES, 2 * row_of_blocks)
    return Raster(
        path, (dataset.width, dataset.height), decode, transform, crs, "" if crs else grid_unit,
        int(orientation), dataset.dtypes[0], guesses=guesses,
    )  # fmt: skip


def _check_length(path: Path, dataset: Any) -> None:
    """This driver reads the end of a truncated file as zeros."""
    if dataset.driver == "ENVI" and not dataset.tags(ns="ENVI").get("file_compression"):
        needed = dataset.width * dataset.height * dataset.count * np.dtype(dataset.dtypes[0]).itemsize
        if (length := path.stat().st_size) < needed:
            raise damaged(path, f"it has {length} bytes of {needed}")


def _choose_bands(path: Path, dataset: Any, wanted: str) -> tuple[list[int], tuple[str, ...]]:
    """One band of heights, or three of colours, and what was guessed."""
    if any("complex" in kind for kind in dataset.dtypes):
        raise UserError(f"{path} holds complex numbers. Save the heights as integers or floats.")
    roles = [role.name for role in dataset.colorinterp]
    numbers = [band for band, role in enumerate(roles, 1) if role != "alpha"]
    titles = {dataset.descriptions[band - 1] or "": band for band in numbers}
    names = {**titles, dataset.tags(1).get("NETCDF_VARNAME", ""): 1, **{str(band): band for band in numbers}}
    if wanted and wanted in names:
        return [names[wanted]], ()
    if not wanted:
        if roles[:3] == ["red", "green", "blue"]:
            return [1, 2, 3], ()
        if len(numbers) == 1:
            return numbers, ()
        if len(titles) == len(numbers) and len(likely := likely_heights(list(titles))) == 1:
            return [titles[likely[0]]], (f"the heights are {likely[0]} (band)",)
    raise UserError(
        f"{path} has the bands {shown(', '.join(map(str, numbers)))}. Choose the heights with --set band=N."
    )


def _samples(path: Path, dataset: Any, bands: list[int], as_stored: bool) -> Samples:
    """A band that the user names is taken `as_stored`, whatever colours its numbers stand for."""
    band, is_placed = bands[0], not dataset.transform.is_identity
    stored, hidden = _read(path, dataset, bands)
    values = values_of(dataset, band)
    if dataset.driver == "VRT" and dataset.nodata is None:
        gaps = vrt.uncovered(path, band, (dataset.width, dataset.height))
        hidden = hidden if gaps is None else gaps if hidden is None else gaps | hidden
    name = (
        ("GeoTIFF" if is_placed else "TIFF")
        if dataset.driver == "GTiff"
        else _NAMES.get(dataset.driver, dataset.driver)
    )
    if len(bands) == 3:
        is_lossy = "JPEG" in (dataset.driver, dataset.tags(ns="IMAGE_STRUCTURE").get("COMPRESSION"))
        return Samples(stored, name, hidden, is_picture=True, is_lossy=is_lossy, values=values)

    if dataset.colorinterp[band - 1].name == "palette" and not as_stored and stored.dtype.kind == "u":
        table = dataset.colormap(band)
        palette = np.zeros((1 << 8 * stored.itemsize if stored.itemsize < 3 else len(table), 3), np.uint8)
        palette[: len(table)] = [table[index][:3] for index in range(len(table))]
        if stored.itemsize == 1:
            if is_placed and np.ptp(palette[np.unique(stored)], axis=1).max() > 3:
                raise UserError(
                    f"{path} has a colour table. If its numbers are heights, add --set band=1. If it is a picture, "
                    "drape it on a height map with --set colour=FILE."
                )
            marked = np.isin(stored, values.nodata)
            return Samples(palette[stored], name, marked if hidden is None else marked | hidden, is_picture=True)

    if dataset.driver == "EHdr" and stored.dtype == np.uint16 and _is_signed_after_all(dataset, stored):
        signed = replace(values, nodata=tuple((value + 32768) % 65536 - 32768 for value in values.nodata))
        return Samples(
            stored.view(np.int16), f"int16 {name}", hidden, values=signed, guesses=("its samples are signed",)
        )

    levels = None
    if dataset.tags(ns="IMAGE_STRUCTURE").get("MINISWHITE") == "YES" and not as_stored:
        if stored.dtype.kind == "u" and not (is_placed and stored.itemsize > 1):
            levels = (2.0 ** int(dataset.tags(band, ns="IMAGE_STRUCTURE").get("NBITS", 8 * stored.itemsize)) - 1, 0.0)
        else:
            notify(f"{path.name} says that white is zero, but seems to hold measured heights. They are not inverted.")
    return Samples(stored, f"{stored.dtype.name} {name}", hidden, levels, values=values)


def _is_signed_after_all(dataset: Any, stored: NDArray[Any]) -> bool:
    """Older .hdr files do not say, and GDAL then takes the samples for unsigned."""
    header = next(Path(name) for name in dataset.files if name.lower().endswith((".hdr", ".sch")))
    return b"PIXELTYPE" not in start_of(header).upper() and is_signed(stored[:: len(stored) // 256 or 1].ravel())


def _read(path: Path, dataset: Any, bands: list[int]) -> tuple[NDArray[Any], NDArray[Any] | None]:
    """The bands, and where a mask or an alpha band of any type hides them."""
    shape, dtype = (dataset.height, dataset.width), np.dtype(dataset.dtypes[bands[0] - 1])
    alpha = next((band for band, role in enumerate(dataset.colorinterp, 1) if role.name == "alpha"), None)
    flags = {flag.name for flag in dataset.mask_flag_enums[bands[0] - 1]}
    has_mask = "alpha" not in flags and ("per_dataset" in flags or not flags)
    stored = Store(shape if len(bands) == 1 else (*shape, 3), dtype)
    hidden = Store(shape, bool) if alpha or has_mask else None
    strips = strips_of(shape, min(dataset.block_shapes[0][0], 512))
    for rows in tracked(strips, f"reading {path.name}", is_long=stored.is_large):
        window = ((rows.start, rows.stop), (0, dataset.width))
        strip = dataset.read(bands, window=window)
        stored.append(strip[0] if len(bands) == 1 else np.moveaxis(strip, 0, -1))
        if hidden:
            unseen = ~(dataset.read(alpha, window=window) > 0) if alpha else False
            hidden.append(
                (dataset.read_masks(bands[0], window=window) == 0) | unseen if has_mask else np.asarray(unseen)
            )
    return stored.array(), hidden.array() if hidden else None
