"""PNG pictures that carry their scene, so that each can be opened again as the same view."""

import io
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, PngImagePlugin

from viewer.formats.atomic import make_folder, write_new
from viewer.formats.scene_file import scene_from_text, scene_to_text
from viewer.scene import Scene
from viewer.version import __version__

_SCENE_KEY = "terrain-viewer scene"
_SOURCE_KEY, _FROM_WINDOW = "Source", "terrain-viewer screenshot"


def encode_png(image: NDArray[np.uint8], scene: Scene, screenshot: bool = False) -> bytes:
    text = PngImagePlugin.PngInfo()
    text.add_text("Software", f"terrain-viewer {__version__}")
    text.add_itxt(_SCENE_KEY, scene_to_text(scene))
    if screenshot:
        text.add_text(_SOURCE_KEY, _FROM_WINDOW)
    data = io.BytesIO()
    Image.fromarray(image).save(data, "PNG", pnginfo=text, compress_level=3)
    return data.getvalue()


def dated_name(scene: Scene, suffix: str) -> str:
    return f"terrain-{scene.world}-{datetime.now():%Y%m%d-%H%M%S}{suffix}"


def save_screenshot(image: NDArray[np.uint8], scene: Scene, folder: Path) -> Path:
    """Save under a new name, making the folder if need be."""
    make_folder(folder)
    return write_new(folder / dated_name(scene, ".png"), encode_png(image, scene, screenshot=True))


def _text_of(path: Path) -> dict[Any, Any]:
    """The text ahead of a PNG's pixels, which are not read. Nothing for any other file."""
    try:
        with PngImagePlugin.PngImageFile(path) as png:
            return png.info
    except (OSError, SyntaxError, ValueError):
        return {}


def is_screenshot(path: Path) -> bool:
    """Whether the window saved this file. Unlike a render, such a picture cannot be had again from a command."""
    return _text_of(path).get(_SOURCE_KEY) == _FROM_WINDOW


def has_scene(path: Path) -> bool:
    return _SCENE_KEY in _text_of(path)


def embedded_scene(path: Path) -> Scene | None:
    text = _text_of(path).get(_SCENE_KEY)
    return None if text is None else scene_from_text(str(text), path)
