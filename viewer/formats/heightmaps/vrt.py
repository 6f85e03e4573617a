"""What a VRT names. GDAL reads it, once that is known to be no more than local rasters."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.limits import check_count, check_size, damaged
from viewer.text import number_of, read_text

Element = ElementTree.Element

_SIZE_LIMIT = 32 << 20
_KINDS = {"", "vrtsourcedrasterband", "vrtderivedrasterband", "vrtrawrasterband", "vrtwarpeddataset",
          "vrtwarpedrasterband"}  # fmt: skip
_LEADS_ELSEWHERE = {"rpctransformer", "geoloctransformer", "verticalshiftgrids", "destinationdataset"}
_VARIABLE = re.compile(r'(?:NETCDF|HDF5):("[^"]+"|[^":]+):[\w/ .-]+', re.IGNORECASE)


def is_vrt(start: bytes) -> bool:
    """As GDAL judges it, by the text ahead of the first zero."""
    return b"<VRTDataset" in start.partition(b"\0")[0]


def is_remote(name: str) -> bool:
    """A URL, a share, one of GDAL's virtual file systems, a driver's connection string or a document in a name."""
    return bool(re.match(r"\s*([/\\]{2}|[/\\]vsi|[\w+-]{2,}:)", name, re.IGNORECASE)) or "<" in name


def not_local(path: Path, name: str) -> UserError:
    return UserError(f"{path} names {shown(name)}, and only local raster files are opened. Download it, and open that.")


def _root(path: Path) -> Element:
    """GDAL ignores the case of names, and takes an attribute for an element. So here all are lower-case elements."""
    text = read_text(path, _SIZE_LIMIT)
    if "<!DOCTYPE" in text:
        raise damaged(path, "a VRT has no DOCTYPE")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise damaged(path, error) from error
    for element in list(root.iter()):
        element.tag = element.tag.rpartition("}")[2].lower()
        for index, (name, value) in enumerate(element.attrib.items()):
            child = Element(name.lower())
            child.text = value
            element.insert(index, child)
    return root


def _elements(root: Element) -> Iterator[tuple[Element, Element]]:
    """Each with its parent, but for metadata, which leads nowhere."""
    parents = [root]
    while parents:
        parent = parents.pop()
        children = [child for child in parent if child.tag != "metadata" or child.findtext("domain")]
        yield from ((parent, child) for child in children)
        parents += children


def sources(path: Path, rasters_only: bool = False) -> list[Path]:
    """The files that it names, which all exist. A raw band's file is bare samples, and not a raster."""
    root = _root(path)
    found: dict[Path, None] = {}
    size = [number_of(root.findtext(f"raster{axis}size", "")) for axis in "xy"]
    if size[0] and size[1]:
        check_size(path, int(size[0]), int(size[1]))
    for parent, element in _elements(root):
        tag, text = element.tag, (element.text or "").strip()
        if tag == "pixelfunctioncode" or (tag == "pixelfunctionlanguage" and text.lower() != "c"):
            raise UserError(f"{path} holds code, which is never run. Convert it with gdal_translate if you trust it.")
        if tag in _LEADS_ELSEWHERE or (tag == "subclass" and text.lower() not in _KINDS) or text.upper() == "ROOT_PATH":
            raise UserError(f"{path} uses {shown(text or tag)}, which is not opened. Convert it with gdal_translate.")
        if tag in ("sourcefilename", "sourcedataset"):
            is_raw = parent.findtext("subclass", "").lower() == "vrtrawrasterband"
            source = _source(path, text, element.findtext("relativetovrt", "1" if is_raw else "0").strip() != "0")
            if not (is_raw and rasters_only):
                found[source] = None
        elif re.match(r"(https?|ftps?)://|/vsi", text, re.IGNORECASE) and tag not in ("description", "mdi"):
            raise not_local(path, text)
    check_count(path, len(found))
    return list(found)


def _source(path: Path, text: str, is_relative: bool) -> Path:
    variable = _VARIABLE.fullmatch(text)
    name = variable[1].strip('"') if variable else text
    if is_remote(name):
        raise not_local(path, text)
    source = Path(os.path.realpath(path)).parent / name if is_relative else Path(name)
    if not os.path.isfile(source) and not os.path.isfile(source / "hdr.adf"):
        raise UserError(f"{path} names {shown(text)}, which is not there. Keep a VRT together with its sources.")
    return source


def uncovered(path: Path, band: int, size: tuple[int, int]) -> NDArray[np.bool_] | None:
    """The cells that no source fills, if there are any. GDAL makes them zero unless a value is declared."""
    bands = _root(path).findall("vrtrasterband")
    parts = [part for part in bands[band - 1] if part.tag.endswith("source")] if band <= len(bands) else []
    boxes = []
    for part in parts:
        box = [number_of(part.findtext(f"dstrect/{name}", "")) for name in ("xoff", "yoff", "xsize", "ysize")]
        left, top, width, height = (value or 0.0 for value in box)
        if None in box:
            return None
        boxes.append(np.clip(np.rint([left, top, left + width, top + height]), 0, size * 2).astype(int))
    if not boxes:
        return None
    gaps = np.ones(size[::-1], bool)
    for left, top, right, bottom in boxes:
        gaps[top:bottom, left:right] = False
    return gaps if gaps.any() else None
