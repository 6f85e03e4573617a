"""Lines of type in Pillow's built-in font, which every installation has."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from viewer.caching import cached

_LEAST_SIZE = 40  # Smaller type is set at a multiple of its size and reduced: hinting would space its letters unevenly.
_DARKENING = (255 * (np.arange(256) / 255) ** 0.72).round().astype(np.uint8)  # Restores the weight that this loses.


@cached(16)
def _font(size: float) -> tuple[Any, int]:
    """The font for a size in pixels, and how many times too large it is."""
    factor = math.ceil(_LEAST_SIZE / size)
    return ImageFont.load_default(round(size * factor)), factor


def _spaced(words: str) -> str:
    """The font has no minus sign and its hyphen is easily missed, so leave room to rule one."""
    return "   " + words[1:] if words.startswith("-") else words


@cached(256)
def text_width(words: str, size: float) -> float:
    font, factor = _font(size)
    return float(font.getlength(_spaced(words)) / factor)


def set_type(words: str, size: float, halo: bool, angle: int) -> tuple[NDArray[np.uint8], int, int]:
    """The letters and their halo [row from the bottom, column, 2], and their corner from the baseline's start."""
    font, factor = _font(size)
    negative, words = words.startswith("-"), _spaced(words)
    stroke = round(size * factor / 5) * halo
    left, top, right, bottom = (int(v // factor) for v in font.getbbox(words, anchor="ls", stroke_width=stroke))
    left = min(left, -stroke // factor)
    if angle:  # Make room to turn about the middle of the figures' height.
        reach = (right - left) // 2 + 1
        left, right, top, bottom = left - 2, right + 2, top - reach, bottom + reach
    x, y, em = -left * factor, -top * factor, size * factor
    layers = []
    for width in (0, stroke):
        layer = Image.new("L", ((right + 1 - left) * factor, (bottom + 1 - top) * factor))
        draw = ImageDraw.Draw(layer)
        draw.text((x, y), words, 255, font, "ls", stroke_width=width)
        if negative:
            bar = (x + 0.05 * em - width, y - 0.37 * em - width, x + 0.52 * em + width, y - 0.31 * em + width)
            draw.rounded_rectangle(bar, width, 255)
        if angle:
            layer = layer.rotate(
                angle, Image.Resampling.BILINEAR, center=(x + font.getlength(words) / 2, y - 0.35 * em)
            )
        layers.append(_DARKENING[np.asarray(layer.reduce(factor))])
    return np.stack(layers, axis=-1)[::-1], left, -bottom - 1
