"""Sprays of leaves, fronds and tufts, drawn in code for the cards that foliage is made of.

Red is brightness, green is how squarely a leaf meets the sun, blue marks petals, and alpha is the outline.
"""

import cmath
import math
from enum import IntEnum
from random import Random

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

COLUMNS, ROWS = 4, 2
_SIDE = 512
_LEAF = (0, 0.25 + 0.8j, 0.6 + 0.9j, 1, 0.6 - 0.9j, 0.25 - 0.8j)
_BLADE = (0.6j, 0.4 + 1j, 1, 0.4 - 1j, -0.6j)


class Sprite(IntEnum):
    BROAD = 0
    SMALL = 1
    NEEDLES = 2
    BOUGH = 3
    FERN = 4
    GRASS = 5
    HEATHER = 6
    FLOWERS = 7


class _Pen:
    """Draws in a square from -1 - 1j to 1 + 1j. Only `random()` is used, whose sequence Python guarantees."""

    def __init__(self, sprite: Sprite) -> None:
        self.image = Image.new("RGBA", (_SIDE, _SIDE), (150, 128, 0, 0))
        self._draw = ImageDraw.Draw(self.image)
        self._random = Random(sprite.value).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random()

    def turn(self, most: float) -> complex:
        return cmath.rect(1, self.between(-most, most))

    def leaf(
        self, start: complex, span: complex, width: float, tone: float,
        shape: tuple[complex, ...] = _LEAF, petal: bool = False,
    ) -> None:  # fmt: skip
        points = (start + span * complex(p.real, p.imag * width) for p in shape)
        ink = (round(255 * min(tone * self.between(0.8, 1.15), 1)), round(self.between(0, 255)), 255 * petal, 255)
        self._draw.polygon([((p.real + 1) * _SIDE / 2, (p.imag + 1) * _SIDE / 2) for p in points], ink)


def _spray(pen: _Pen, twigs: int, size: float, width: float, droop: float) -> None:
    """Twigs of paired leaves. Those drawn first lie deepest, and are the darkest."""
    for twig in range(twigs):
        outward = pen.turn(math.pi)
        tip = outward * pen.between(0.02, 1) ** 0.42 * (0.98 - size)
        heading = outward * pen.turn(0.9) - droop * 1j
        heading /= abs(heading)
        tone = 0.38 + 0.48 * twig / twigs + 0.12 * tip.imag
        pen.leaf(tip, -heading * size * 3.5 * (abs(tip - heading * size * 3.5) < 1), 0.015, 0.2, _BLADE)
        for place in range(8):
            at = tip - heading * size * 0.42 * place
            if abs(at) < 0.99 - size:
                side = cmath.rect(1, 0.9 * (-1) ** place * bool(place)) * pen.turn(0.4)
                pen.leaf(at, heading * side * size * pen.between(0.75, 1.1), width * pen.between(0.6, 1.1), tone)


def _needles(pen: _Pen) -> None:
    for tuft in range(150):
        middle = pen.turn(math.pi) * pen.between(0, 1) ** 0.45 * 0.85
        for _ in range(18):
            span = (1j + middle) / abs(1j + middle) * pen.turn(1.9) * pen.between(0.08, 0.14)
            pen.leaf(middle, span, 0.07, 0.4 + tuft / 330 + span.imag, _BLADE)


def _frond(pen: _Pen, pairs: int, sweep: float, ragged: float, leaflet: float) -> None:
    """A stem from the bottom to the top, with feathered side shoots."""
    pen.leaf(-0.98j, 1.9j, 0.012, 0.3, _BLADE)
    for pair in range(pairs):
        along = pair / pairs
        for side in (-1, 1):
            length = 1.2 * min(0.35 + 2.6 * along, 1) * (1.0 - along) ** 0.8 * pen.between(1 - ragged, 1)
            start, heading = (
                (1.72 * along - 0.84) * 1j,
                cmath.rect(1, math.pi / 2 + side * sweep) * pen.turn(ragged / 2),
            )
            pen.leaf(start, heading * length, 0.022 / length, 0.45, _BLADE)
            count = math.ceil(length * 22)
            for step in range(count):
                size, tone = leaflet * (1.1 - 0.7 * step / count), 0.45 + 0.4 * step / count + 0.15 * along
                for fork in (-0.8, 0.8):
                    span = heading * cmath.rect(size, fork) * pen.turn(ragged)
                    pen.leaf(start + heading * length * step / count, span, 0.2, tone, _BLADE)


def _tuft(pen: _Pen, stems: int, width: float, buds: int, bud_size: float, flowering: float) -> None:
    for stem in range(stems):
        at = complex(pen.between(-0.6, 0.6), pen.between(-0.98, -0.66))
        span = 1j * cmath.rect(pen.between(0.12, 0.41), -0.2 * at.real) * pen.turn(0.15)
        bend, blooms = pen.turn(0.2), pen.between(0, 1) < flowering
        for joint in range(4):
            if abs((at + span).real) > 0.9:
                break
            half = width * (4 - joint) / 4 / abs(span)
            outline = (1j, 1.05 + 1j * (3 - joint) / (4 - joint), 1.05 - 1j * (3 - joint) / (4 - joint), -1j)
            pen.leaf(at, span, half, 0.48 + 0.08 * joint + 0.2 * stem / stems, outline)
            at, span = at + span, span * bend
            for _ in range(buds if flowering > 0.5 or (blooms and joint == 3) else 0):
                place = at - span * pen.between(0, 1) * (flowering > 0.5)
                pen.leaf(place, pen.turn(math.pi) * bud_size, 0.4, 0.5 + 0.12 * joint, petal=blooms and joint > 1)


def sprite_sheet() -> NDArray[np.uint8]:
    """[row, column, channel]. Row 0 is the foot of the first four sprites."""
    pens = [_Pen(sprite) for sprite in Sprite]
    _spray(pens[Sprite.BROAD], 120, 0.09, 0.36, 0.2)
    _spray(pens[Sprite.SMALL], 170, 0.062, 0.42, 1.3)
    _needles(pens[Sprite.NEEDLES])
    _frond(pens[Sprite.BOUGH], 15, 1.05, 0.3, 0.1)
    _frond(pens[Sprite.FERN], 15, 1.35, 0.08, 0.075)
    _tuft(pens[Sprite.GRASS], 70, 0.016, 0, 0, 0)
    _tuft(pens[Sprite.HEATHER], 60, 0.008, 7, 0.05, 0.6)
    _tuft(pens[Sprite.FLOWERS], 50, 0.015, 9, 0.05, 0.16)
    cells = np.array([pen.image for pen in pens]).reshape(ROWS, COLUMNS, _SIDE, _SIDE, 4)
    return cells.swapaxes(1, 2).reshape(ROWS * _SIDE, COLUMNS * _SIDE, 4)
