"""Height maps and colour maps in the formats that Pillow reads."""

import struct
import warnings
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile, ImageOps

from viewer.errors import UserError
from viewer.formats.heightmaps.colours import from_channels
from viewer.formats.heightmaps.limits import check_size, damaged
from viewer.worlds.heightmap.data import Elevation

_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "TIFF", "WEBP", "TGA")
_DRAPE_SIDE = 8192


@contextmanager
def open_image(path: Path) -> Iterator[ImageFile.ImageFile]:
    """An image of which only the header has been read. Our size limit stands in for Pillow's smaller one."""
    pillow_limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")
            with Image.open(path, formats=_FORMATS) as image:
                check_size(path, *image.size)
                yield image
    except UserError:
        raise
    except Image.UnidentifiedImageError as error:
        raise damaged(path, "it does not begin like an image") from error
    except (OSError, SyntaxError, ValueError, EOFError, struct.error, zlib.error) as error:
        raise damaged(path, error) from error
    finally:
        Image.MAX_IMAGE_PIXELS = pillow_limit


def _unpacked(path: Path, layout: str) -> NDArray[Any]:
    with open_image(path) as image:
        image.tile = [tile._replace(args=layout) for tile in image.tile]
        return np.asarray(image).astype(np.uint16)


def _deep_png(path: Path, layout: str) -> NDArray[Any]:
    """A 16-bit PNG of several channels. Pillow keeps a byte of each, so ask it for one byte and then the other."""
    if layout == "LA;16B":
        parts = _unpacked(path, "RGBA")
        return parts[..., ::2] << 8 | parts[..., 1::2]
    return _unpacked(path, layout) << 8 | _unpacked(path, layout.replace("16B", "16L"))


def read_image(path: Path, options: Mapping[str, Any]) -> Elevation:
    with open_image(path) as image:
        kind, layout = str(image.format), image.tile[0].args if image.format == "PNG" and image.tile else None
        key = image.info.get("transparency")
        if layout in ("LA;16B", "RGB;16B", "RGBA;16B"):
            pixels = _deep_png(path, str(layout))
        else:
            if kind != "PNG":
                ImageOps.exif_transpose(image, in_place=True)
            if image.mode == "F" or (image.mode == "I" and kind == "TIFF"):
                return Elevation(np.asarray(image), f"{'float32' if image.mode == 'F' else 'integer'} {kind}")
            if image.mode.startswith("I"):
                pixels = np.asarray(image).astype(np.uint16, copy=False)
            elif image.mode in ("L", "LA", "RGB", "RGBA"):
                pixels = np.asarray(image)
            else:
                pixels, key = np.asarray(image.convert("RGBA" if image.has_transparency_data else "RGB")), None
    pixels, hidden = np.atleast_3d(pixels), None
    if pixels.shape[2] in (2, 4):
        pixels, hidden = pixels[..., :-1], pixels[..., -1] == 0
    elif key is not None:
        hidden = (pixels == key).all(axis=-1)
    if hidden is not None and (hidden.all() or not hidden.any()):  # Some tools leave an unused alpha at zero.
        hidden = None
    return from_channels(path, pixels, kind, options["encoding"], hidden, lossy=kind in ("JPEG", "MPO"))


def read_drape(path: Path) -> NDArray[np.uint8]:
    """sRGB [row from the south, column, channel], reduced if it is very large."""
    with open_image(path) as image:
        upright = ImageOps.exif_transpose(image)
        if upright.mode.startswith("I;16"):
            upright = Image.fromarray((np.asarray(upright) >> 8).astype(np.uint8))
        colours = upright.convert("RGB")
        colours.thumbnail((_DRAPE_SIDE, _DRAPE_SIDE))
        return np.asarray(colours)[::-1]
