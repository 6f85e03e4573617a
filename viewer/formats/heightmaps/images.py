"""Height maps and colour maps in the formats that Pillow reads."""

import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile, ImageOps

from viewer.errors import UserError
from viewer.formats.heightmaps.limits import check_size, damaged
from viewer.formats.heightmaps.raster import Options, Raster, Samples
from viewer.formats.tiff import ORIENTATION

_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "TIFF", "WEBP", "TGA")


@contextmanager
def open_image(path: Path) -> Iterator[ImageFile.ImageFile]:
    """An image of which only the header has been read. Our size limit stands in for Pillow's smaller one."""
    pillow_limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")
            # Given a name, Pillow maps the file, and then scrambles a TIFF that has a quarter turn.
            with path.open("rb") as file, Image.open(file, formats=_FORMATS) as image:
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


def read_image(path: Path, options: Options) -> Raster:
    with open_image(path) as image:
        # Pillow turns a TIFF by itself, and looks for a PNG's Exif only by decoding all of it.
        orientation = 1 if image.format in ("PNG", "TIFF") else image.getexif().get(ORIENTATION, 1)
        sample_type = "uint16" if image.mode.startswith("I;16") else "float32" if image.mode == "F" else "uint8"
        return Raster(
            path, image.size, lambda: _decode(path, options["legacy"]), orientation=orientation, sample_type=sample_type
        )


def _decode(path: Path, stretches: bool) -> Samples:
    with open_image(path) as image:
        kind, key, levels = str(image.format), image.info.get("transparency"), None
        codec, _, start, layout = image.tile[0] if image.tile else (None, None, 0, None)
        if kind == "PNG" and layout in ("LA;16B", "RGB;16B", "RGBA;16B"):
            pixels = _deep_png(path, str(layout))
        elif image.mode == "F" or (image.mode == "I" and kind == "TIFF"):
            return Samples(np.asarray(image), f"{'float32' if image.mode == 'F' else 'integer'} {kind}")
        elif codec in ("ppm", "ppm_plain") and image.mode in ("L", "I") and isinstance(layout, tuple) and not stretches:
            white = layout[-1]
            pixels, levels = _unstretched(path, image, start if codec == "ppm" else None, white), (0, white)
        elif image.mode.startswith("I"):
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
    stored = pixels if pixels.shape[2] == 3 else np.ascontiguousarray(pixels[..., 0])
    return Samples(stored, kind, hidden, levels, is_picture=True, is_lossy=kind in ("JPEG", "MPO"))


def _unstretched(path: Path, image: Image.Image, start: int | None, white: int) -> NDArray[Any]:
    """A PGM's own numbers, which Pillow would stretch to fill 8 or 16 bits. `start` is where binary ones begin."""
    dtype = np.dtype(np.uint8 if white < 256 else np.uint16)
    if start is None:
        return np.rint(np.asarray(image) * (white / (256**dtype.itemsize - 1))).astype(dtype)
    samples = np.fromfile(path, dtype.newbyteorder(">"), image.width * image.height, offset=start)
    return samples.reshape(image.height, image.width).astype(dtype)


def read_picture(path: Path, longest_side: int) -> NDArray[np.uint8]:
    """sRGB [row from the top, column, channel], reduced if it is larger."""
    with open_image(path) as image:
        upright = ImageOps.exif_transpose(image)
        if upright.mode.startswith("I;16"):
            upright = Image.fromarray((np.asarray(upright) >> 8).astype(np.uint8))
        colours = upright.convert("RGB")
        colours.thumbnail((longest_side, longest_side))
        return np.asarray(colours)
