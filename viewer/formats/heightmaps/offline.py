"""Opens files with GDAL so that they reach no network and run no code. This module needs rasterio.

GDAL follows the names in a file wherever they lead, with any of its drivers. So only drivers for local rasters are
allowed, whatever a file names is checked before GDAL sees it, and behind that GDAL's own network access is cut.
"""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.io import DatasetReader

from viewer.errors import UserError
from viewer.formats.heightmaps import vrt
from viewer.formats.heightmaps.limits import check_count, damaged, start_of
from viewer.formats.tiff import is_tiff

GDAL_ERRORS = (rasterio.errors.RasterioError, rasterio.errors.CRSError, CPLE_BaseError, UnicodeError)

_DRIVERS = (  # noqa: SIM905
    "GTiff HFA netCDF BAG S102 HDF5 HDF5Image Zarr GPKG MBTiles AIG AAIGrid ISG SDTS DTED USGSDEM JDEM "
    "SRTMHGT Leveller Terragen BT HF2 ISIS3 ISIS2 PDS PDS4 VICAR FITS ERS JP2OpenJPEG NITF GRIB RMF RST GSAG GSBG "
    "GS7BG SAGA PCRaster PCIDSK ILWIS RRASTER ZMap GXF NWT_GRD SIGDEM BLX ACE2 GTX BYN NGSGEOID LCP LAN ELAS GSC KRO "
    "ROI_PAC ISCE MFF PAux EIR GenBin ENVI EHdr HDF4 HDF4Image KEA SGI PNG JPEG WEBP BMP GIF TGA"
).split()
_SETTINGS = {
    "GDAL_VRT_ENABLE_PYTHON": "NO",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GDAL_HTTP_PROXY": "offline://none",  # curl knows no such scheme, and gives up before it looks for a host.
    "GDAL_HTTPS_PROXY": "offline://none",
    "GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS": "YES",  # Otherwise axes with no attributes are passed over.
    "GDAL_DISABLE_READDIR_ON_OPEN": "TRUE",  # Side files are then sought only in the spellings that we check.
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GDAL_ONE_BIG_READ": "NO",  # Otherwise the end of a truncated file is read as zeros.
}
_WAYS_ROUND = ("no_proxy", "NO_PROXY", "PROJ_NETWORK")
_LABEL = re.compile(rb"DatasetHeader|IsisCube|PDS_VERSION_ID|ODL_VERSION_ID|Product_Observational", re.IGNORECASE)
_LABEL_BYTES = 8 << 20
_NAMED = re.compile(rb"""(?:DataFile|\^Core|File_Name)\s*[=>]\s*["']?([^"'<\r\n]+)""", re.IGNORECASE)


class Unrecognised(UserError):
    pass


@contextmanager
def offline(**settings: Any) -> Iterator[None]:
    """Every call into GDAL is made within this."""
    hidden = {name: os.environ.pop(name) for name in _WAYS_ROUND if name in os.environ}
    try:
        with rasterio.Env(session=rasterio.session.DummySession(), **_SETTINGS, **settings):
            yield
    finally:
        os.environ.update(hidden)


@contextmanager
def open_dataset(path: Path, part: str = "", **settings: Any) -> Iterator[Any]:
    """`part` is GDAL's name for one of several rasters in the file."""
    try:
        with offline(**settings), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with _checked(path, part, {}) as dataset:
                yield dataset
    except UnicodeEncodeError as error:
        raise UserError(f"rasterio cannot open {path}, as its name is not valid Unicode. Rename it.") from error
    except GDAL_ERRORS as error:
        if "not recognized as" in str(error):
            raise Unrecognised(f"{path} is not a kind of local raster that we know.") from error
        raise damaged(path, error.__cause__ or error) from error


def _checked(path: Path, part: str, seen: dict[str, bool]) -> Any:
    """`seen` has the files checked so far, and whether each is done."""
    name, start = os.path.abspath(path), start_of(path) if path.is_file() else b""
    if "<" in name and "<vrtdataset" in name.lower():  # GDAL would take the name for the file's text.
        raise vrt.not_local(path, name)
    seen[os.path.realpath(path)] = False
    is_vrt = vrt.is_vrt(start)
    for source in vrt.sources(path, rasters_only=True) if is_vrt else _named_in_label(path, start):
        if seen.get(os.path.realpath(source)) is False or sum(not done for done in seen.values()) > 16:
            raise UserError(f"{path} leads back to itself, or through too many files. Open one of its sources.")
        check_count(path, len(seen))
        if os.path.realpath(source) not in seen:
            try:
                _checked(source, "", seen).close()
            except rasterio.errors.RasterioIOError as error:
                raise UserError(f"{path} names {source}, which is not a local raster that we can read.") from error
    _check_overviews_and_masks(path, seen)
    if start.startswith(b"PCIDSK") and start[360:364] == b"FILE":
        raise UserError(f"{path} may keep its samples in other files. Convert it with gdal_translate.")

    # GDAL opens a source with the first of all its drivers that knows it, and some know a service or an index.
    is_source = next(iter(seen)) != os.path.realpath(path)
    if is_source and not is_vrt and (".gti." in name.lower() or (_is_markup(start) and not _LABEL.search(start))):
        raise vrt.not_local(Path(next(iter(seen))), path.name)

    drivers = ["VRT"] if is_vrt else ["GTiff"] if is_tiff(start) else _DRIVERS + ["XYZ", "GRASSASCIIGrid"] * is_source
    dataset = DatasetReader(rasterio._path._UnparsedPath(part or name), driver=drivers)
    if overviews := {key.upper(): value for key, value in dataset.tags(ns="OVERVIEWS").items()}.get("OVERVIEW_FILE"):
        dataset.close()
        raise vrt.not_local(path, overviews)
    seen[os.path.realpath(path)] = True
    return dataset


def _is_markup(start: bytes) -> bool:
    """Whether it holds XML or JSON. Bare samples seldom spell so long a name."""
    return bool(re.search(rb'<[A-Za-z_:]{7,}[\s>]|^\s*\{\s*"', start.partition(b"\0")[0]))


def _named_in_label(path: Path, start: bytes) -> Iterator[Path]:
    """The planetary formats and ER Mapper's hand a file that they name to GDAL. These could lead further."""
    header = Path(f"{path}.ers")
    label = header if header.is_file() else path
    if label == path and not _LABEL.search(start):
        return
    names = [os.fsdecode(name).strip() for name in _NAMED.findall(start_of(label, _LABEL_BYTES))]
    for name in [*names, path.stem]:
        if vrt.is_remote(name):
            raise vrt.not_local(path, name)
        for named in {path.parent / case(name) for case in (str, str.lower, str.upper)}:
            if os.path.isfile(named) and not named.samefile(path) and not named.samefile(label):
                head = start_of(named)
                if _is_markup(head) or _LABEL.search(head) or ".gti." in name.lower():
                    yield named


def _check_overviews_and_masks(path: Path, seen: dict[str, bool]) -> None:
    """GDAL opens these by itself, as whatever they turn out to be."""
    stems = (path, os.path.splitext(path)[0])
    names = [f"{path}.ovr", f"{path}.OVR", f"{path}.msk", f"{path}.MSK"]
    for beside in map(Path, filter(os.path.isfile, names)):
        if not (is_tiff(start := start_of(beside)) or start.startswith(b"EHFA_HEADER_TAG\0")):
            raise UserError(f"{beside} is not a TIFF, as overviews and masks are. Delete it.")
        if os.path.realpath(beside) not in seen:
            with suppress(rasterio.errors.RasterioIOError):  # Then GDAL does without it.
                _checked(beside, "", seen).close()
    for beside in map(Path, filter(os.path.isfile, (f"{stem}.{end}" for stem in stems for end in ("aux", "AUX")))):
        if (start := start_of(beside)).upper().startswith(b"EHFA_HEADER_TAG") and start[15:16] != b"\0":
            raise damaged(beside, "it only begins like an ERDAS file")
