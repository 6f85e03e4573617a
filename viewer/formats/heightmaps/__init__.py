"""Reads height maps. Each format has a module, which is imported when a file needs it."""

import os
import pkgutil
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.errors import Notice, UserError, shown
from viewer.formats.sidecar import read_sidecar, sidecar_path
from viewer.text import number_of, range_of
from viewer.worlds.heightmap.data import VOID, Elevation, Setting

_READERS = {
    "images:read_image": (".png", ".jpg", ".jpeg", ".webp", ".bmp", ".tga", ".gif", ".pgm", ".pngraw"),
    "raw:read_raw": (".raw", ".r16", ".r8", ".r32", ".f32", ".bin"),
    "arrays:read_array": (".npy", ".npz"),
    "tiff:read_tiff": (".tif", ".tiff"),
    "srtm:read_srtm": (".hgt", ".zip", ".hgt.gz"),
    "esri_ascii:read_esri_ascii": (".asc",),
}
_USUAL_NODATA = (-9999, -32767, -99999, -999999)
_HEIGHT_LIMIT = 5e8  # Leaves room below for the sea, whose level is limited to 1e9.


def _check_readable(path: Path) -> None:
    if not os.path.isfile(path):
        raise UserError(f"{path} is not there. Check its name. If it has moved, put it beside the scene that names it.")
    try:
        with path.open("rb") as file:
            if not file.read(1):
                raise UserError(f"{path} is empty. Download it or export it again.")
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}. Check its permissions.") from error


def companions(path: Path) -> list[Path]:
    """The other files that may say what a height map's numbers mean, whether they exist or not."""
    stem = os.path.splitext(path)[0]
    replaced = [f"{stem}.{case(suffix)}" for suffix in ("prj", "tfw", "tifw", "wld") for case in (str.lower, str.upper)]
    return [Path(name) for name in (*replaced, f"{path}.json", f"{path}.aux.xml", f"{path}.msk")]


def read_colours(path: Path) -> NDArray[np.uint8]:
    """An image to drape, as sRGB [row from the south, column, channel]."""
    from viewer.formats.heightmaps.images import read_drape

    _check_readable(path)
    return read_drape(path)


def read_heightmap(path: Path, options: Mapping[str, Any]) -> Elevation:
    """`options` are the parameters of the heightmap world. They overrule a sidecar, which overrules the file."""
    _check_readable(path)
    reader = next((name for name, suffixes in _READERS.items() if path.name.lower().endswith(suffixes)), None)
    if reader is None and options["type"] == "auto" and not options["size"]:
        raise UserError(
            f"{path} is not a kind of file that we know. Give a .toml scene, or a height map: .png, .jpg, .raw, .r16, "
            ".npy, .npz, .tif, .hgt or .asc. For bare samples under another name, add --set type=uint16."
        )
    sidecar = read_sidecar(path)
    if sidecar:
        if sidecar["layer"] != "height":
            raise UserError(f"{path} was exported as --layer {sidecar['layer']}. Open an export of the heights.")
        layout = {"size": "{}x{}".format(*sidecar["samples"]), "type": sidecar["type"], "byte_order": "little"}
        options = {**options, **{k: v for k, v in layout.items() if v and options[k] in ("", "auto")}}
    try:
        data: Elevation = pkgutil.resolve_name(f"{__name__}.{reader or 'raw:read_raw'}")(path, options)
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror or error}. Check the file.") from error
    if data.stored.dtype.kind != "u" and not data.kind.startswith("Terra"):
        data = replace(data, nodata=(*data.nodata, VOID))
    if sidecar and (list(data.size) != sidecar["samples"] or data.stored.dtype.name != sidecar["type"]):
        message = f"{sidecar_path(path).name} describes another size or type of file, so its scale was not used."
        warnings.warn(message, Notice, stacklevel=1)
        sidecar = None
    data = _with_options(_with_sidecar(data, sidecar) if sidecar else data, options)
    first_row = sidecar["first_row"] if sidecar and options["first_row"] == "auto" else options["first_row"]
    if first_row == "south":
        data = replace(data, stored=data.stored[::-1], hidden=None if data.hidden is None else data.hidden[::-1])

    if data.summary.lowest in _USUAL_NODATA and (data.scale, data.offset) == (1, 0) and not sidecar:
        cleaned = replace(data, nodata=(*data.nodata, data.summary.lowest))
        if cleaned.summary.lowest > data.summary.lowest / 2:
            message = (
                f"{path.name} has heights of {data.summary.lowest:g}, far below the rest. They are taken as missing."
            )
            warnings.warn(message, Notice, stacklevel=1)
            data = cleaned

    lowest, highest, missing = data.summary
    if missing == data.stored.size:
        raise UserError(f"every height in {path} is missing. Check its value for missing data, or --set nodata.")
    if max(-lowest, highest) > _HEIGHT_LIMIT:
        raise UserError(
            f"{path} has heights from {lowest:g} to {highest:g}, and the limit is {_HEIGHT_LIMIT:g} either way. "
            "Add --set range=MIN,MAX, or --set nodata=VALUE if one of those marks missing data."
        )
    return data


def _with_sidecar(data: Elevation, facts: dict[str, Any]) -> Elevation:
    setting = facts["setting"] and Setting(*(float(facts["setting"][name]) for name in Setting._fields))
    data = replace(
        data, spacing=tuple(facts["spacing"]), unit=facts["unit"], setting=setting,
        nodata=() if facts["missing"] is None else (facts["missing"],),
        notes={"exported from": "{!r},{!r}".format(*facts["origin"])},
    )  # fmt: skip
    if facts["type"] == "uint16" and facts["height_range"]:
        lowest, highest = facts["height_range"]
        return replace(data, scale=(highest - lowest) / 65535, offset=lowest)
    return data


def _with_options(data: Elevation, options: Mapping[str, Any]) -> Elevation:
    if options["nodata"]:
        if (value := number_of(options["nodata"])) is None:
            raise UserError(f"nodata must be a number, such as -9999, not {shown(options['nodata'])}.")
        data = replace(data, nodata=(*data.nodata, value))
    if options["range"]:
        lowest, highest = range_of(options["range"], "range")
        if data.stored.dtype.kind == "u":
            least, most = 0.0, float(np.iinfo(data.stored.dtype).max)
        else:
            least, most, _ = replace(data, scale=1.0, offset=0.0).summary
        scale = (highest - lowest) / (most - least) if most > least else 1.0
        data = replace(data, scale=scale, offset=lowest - least * scale, unit=data.unit or "metres", setting=None)
    if (options["scale"], options["offset"]) != (1, 0):
        scale, offset = data.scale * options["scale"], data.offset * options["scale"] + options["offset"]
        data = replace(data, scale=scale, offset=offset, unit=data.unit or "metres", setting=None)
    if options["spacing"] or options["spacing_y"]:
        east = options["spacing"] or (data.spacing or (1.0,))[0]
        data = replace(data, spacing=(east, options["spacing_y"] or east))
        if data.unit is None and data.seems_measured:
            data = replace(data, unit="metres")
    return data
