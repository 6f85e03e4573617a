"""Lines of type. ASCII is set in Pillow's built-in font, which every installation has."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from viewer.caching import cached
from viewer.render.views.map.scripts import runs

_LEAST_SIZE = 40  # Smaller type is set at a multiple of its size and reduced: hinting would space its letters unevenly.
_DARKENING = (255 * (np.arange(256) / 255) ** 0.72).round().astype(np.uint8)  # Restores the weight that this loses.


def _factor(size: float) -> int:
    """How many times too large the type is set, for a size in pixels."""
    return math.ceil(_LEAST_SIZE / size)


@cached(16)
def _font(file: Path | None, size: int) -> Any:
    return ImageFont.truetype(file, size) if file else ImageFont.load_default(size)


def _line(words: str, size: float) -> tuple[list[tuple[float, str, Any]], float]:
    """The start, the words and the font of each part of a line, and its length. All are `_factor` times too large."""
    parts, length = [], 0.0
    for part, file in runs(_spaced(words)):
        font = _font(file, round(size * _factor(size)))
        parts.append((length, part, font))
        length += font.getlength(part)
    return parts, length


def _spaced(words: str) -> str:
    """The font has no minus sign and its hyphen is easily missed, so leave room to rule one."""
    return "   " + words[1:] if words.startswith("-") else words


@cached(256)
def text_width(words: str, size: float) -> float:
    return _line(words, size)[1] / _factor(size)


def set_type(words: str, size: float, halo: bool, angle: int) -> tuple[NDArray[np.uint8], int, int]:
    """The letters and their halo [row from the bottom, column, 2], and their corner from the baseline's start."""
    (parts, length), factor = _line(words, size), _factor(size)
    stroke = round(size * factor / 5) * halo
    boxes = np.array([font.getbbox(part, anchor="ls", stroke_width=stroke) for _, part, font in parts], float)
    boxes[:, ::2] += [[start] for start, _, _ in parts]
    left, top, right, bottom = (int(v // factor) for v in (*boxes.min(axis=0)[:2], *boxes.max(axis=0)[2:]))
    left = min(left, -stroke // factor)
    if angle:  # Make room to turn about the middle of the figures' height.
        reach = (right - left) // 2 + 1
        left, right, top, bottom = left - 2, right + 2, top - reach, bottom + reach
    x, y, em = -left * factor, -top * factor, size * factor
    layers = []
    for width in (0, stroke):
        layer = Image.new("L", ((right + 1 - left) * factor, (bottom + 1 - top) * factor))
        draw = ImageDraw.Draw(layer)
        for start, part, font in parts:
            draw.text((x + start, y), part, 255, font, "ls", stroke_width=width)
        if words.startswith("-"):
            bar = (x + 0.05 * em - width, y - 0.37 * em - width, x + 0.52 * em + width, y - 0.31 * em + width)
            draw.rounded_rectangle(bar, width, 255)
        if angle:
            layer = layer.rotate(angle, Image.Resampling.BILINEAR, center=(x + length / 2, y - 0.35 * em))
        layers.append(_DARKENING[np.asarray(layer.reduce(factor))])
    return np.stack(layers, axis=-1)[::-1], left, -bottom - 1
