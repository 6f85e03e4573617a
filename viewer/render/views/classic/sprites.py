"""Pictures of trees in a few flat tones, drawn in NumPy and lit from the left. Needs no GL.

Places in a picture are in pixels: x from its middle, and y up from its foot.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.worlds.ground import Colour
from viewer.worlds.hashing import hash_node, make_key, uniform, words

WIDTH, HEIGHT = 128, 256
LEVELS = 6
"""Each picture is kept at this many sizes, each half the last."""

Tones = Sequence[Colour]
"""From the darkest to the lightest."""
Place = tuple[float, float]

_SPRUCE = ((12, 44, 34), (22, 68, 44), (38, 96, 54), (72, 128, 66))
_PINE = ((20, 54, 44), (38, 82, 56), (62, 112, 68), (104, 144, 84))
_LARCH = ((44, 78, 32), (76, 116, 42), (116, 152, 54), (164, 186, 80))
_OAK = ((24, 58, 26), (46, 92, 34), (80, 128, 44), (130, 168, 62))
_BEECH = ((34, 76, 30), (62, 116, 40), (104, 156, 52), (160, 196, 84))
_BIRCH = ((66, 106, 40), (106, 148, 52), (150, 184, 70), (200, 216, 110))
_GORSE = ((30, 62, 32), (56, 96, 40), (96, 128, 46), (226, 196, 52))
_BROWN_BARK = ((44, 32, 24), (74, 54, 38), (108, 82, 56))
_RED_BARK = ((70, 40, 28), (122, 70, 42), (168, 106, 62))
_GREY_BARK = ((58, 56, 50), (96, 92, 82), (136, 132, 118))
_WHITE_BARK = ((40, 38, 38), (150, 148, 140), (196, 194, 184), (222, 220, 210))
_RANDOM_NUMBERS = 4096  # More than any picture draws.


class _Sheet:
    """A picture being drawn."""

    def __init__(self, label: int) -> None:
        self.pixels = np.zeros((HEIGHT, WIDTH, 4), np.uint8)
        self._numbers: Iterator[float] = iter(uniform(_RANDOM_NUMBERS, make_key(label, 0)).tolist())
        rows, columns = np.indices((HEIGHT, WIDTH))
        fine, coarse = (
            hash_node(words(columns >> n), words(rows >> n), make_key(label, 1, n)) / 2.0**32 for n in (0, 1)
        )
        self._grain = 0.4 * fine + 0.6 * coarse - 0.5
        self._x, self._y = columns + 0.5 - WIDTH / 2, rows + 0.5

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * next(self._numbers)

    def _round(self, x: float, y: float, half_width: float, half_height: float) -> tuple[slice, slice]:
        rows = slice(max(int(y - half_height), 0), max(int(y + half_height) + 2, 0))
        return rows, slice(max(int(WIDTH / 2 + x - half_width), 0), max(int(WIDTH / 2 + x + half_width) + 2, 0))

    def _paint(
        self, box: tuple[slice, slice], inside: NDArray[np.bool_], light: NDArray[np.float64], tones: Tones
    ) -> None:
        steps = (light[inside] * len(tones)).astype(int).clip(0, len(tones) - 1)
        self.pixels[box][inside] = np.array([(*tone, 255) for tone in tones])[steps]

    def limb(self, start: Place, end: Place, radii: tuple[float, float], tones: Tones, mottle: float = 0.5) -> None:
        """A tapering stroke, shaded as a cylinder."""
        run, rise = end[0] - start[0], end[1] - start[1]
        box = self._round(start[0] + run / 2, start[1] + rise / 2, abs(run) / 2 + radii[0], abs(rise) / 2 + radii[0])
        x, y = self._x[box] - start[0], self._y[box] - start[1]
        along = ((x * run + y * rise) / (run**2 + rise**2)).clip(0, 1)
        radius = radii[0] + (radii[1] - radii[0]) * along
        x, y = (x - along * run) / radius, (y - along * rise) / radius
        self._paint(box, x**2 + y**2 < 1, 0.5 - 0.45 * x + 0.2 * y + mottle * self._grain[box], tones)

    def clump(self, at: Place, width: float, height: float, light: float, tones: Tones, droop: float = 0.0) -> None:
        """A ragged ellipse of leaves, with these half-axes. `droop` is how far it falls for each pixel to the right."""
        box = self._round(*at, 1.3 * width, 1.3 * (height + abs(droop) * width))
        x, y, grain = self._x[box] - at[0], self._y[box] - at[1], self._grain[box]
        x, y = x / width, (y + droop * x) / height
        self._paint(box, x**2 + y**2 < 1 + 1.5 * grain, light - 0.1 * x + 0.24 * y - 0.4 * grain, tones)

    def trunk(self, top: Place, radius: float, tones: Tones, mottle: float = 0.5) -> None:
        self.limb((0, 0), (0, 14), (1.7 * radius, radius), tones, mottle)
        self.limb((0, 12), top, (radius, 0.3 * radius), tones, mottle)

    def grass(self) -> None:
        for _ in range(14):
            x = self.between(-11, 11)
            self.limb((x, 0), (1.3 * x + self.between(-2, 2), self.between(7, 13) - 0.4 * abs(x)), (1.1, 0.5), _BEECH)


def _conifer(sheet: _Sheet, leaves: Tones, lowest: float, gap: float, droop: float) -> None:
    """Whorls of boughs, `gap` apart, that shorten toward the tip."""
    tip, longest = HEIGHT - 6, 54
    sheet.trunk((0, tip), 4.2, _BROWN_BARK)
    for y in np.arange(lowest, tip, gap).tolist():
        length = 3 + longest * ((tip - y) / (tip - lowest)) ** 0.9
        for way in (-1, 1, sheet.between(-0.5, 0), sheet.between(0, 0.5)):
            reach = way * length * sheet.between(0.75, 1)
            at = 0.55 * reach, y - 0.55 * droop * abs(reach) + sheet.between(-0.3, 0.3) * gap
            light = 0.45 - 0.22 * way + sheet.between(-0.1, 0.1)
            sheet.clump(at, 0.2 * length + 0.25 * abs(reach) + 1, 3 + 0.06 * length, light, leaves, droop * way)


def _crown(sheet: _Sheet, leaves: Tones, middle: Place, axes: Place, count: int, size: Place) -> None:
    """Clumps that fill an ellipse. Those at the rim are drawn first, as they lie further back."""
    for n in range(count):
        out, angle = math.sqrt(1 - n / count) * sheet.between(0.85, 1), n * math.pi * (3 - math.sqrt(5))
        x, y, scale = out * math.cos(angle), out * math.sin(angle), sheet.between(0.7, 1.15)
        light = 0.5 - 0.2 * x + 0.22 * y + sheet.between(-0.1, 0.1)
        sheet.clump((middle[0] + axes[0] * x, middle[1] + axes[1] * y), size[0] * scale, size[1] * scale, light, leaves)


def _forked(sheet: _Sheet, bark: Tones, fork: float, ends: Sequence[Place], radius: float) -> None:
    for n, end in enumerate(ends):
        sheet.limb((0, fork + 7 * n), end, (radius, 0.4 * radius), bark)


def _spruce(sheet: _Sheet) -> None:
    _conifer(sheet, _SPRUCE, 62, 8, 0.45)


def _larch(sheet: _Sheet) -> None:
    _conifer(sheet, _LARCH, 76, 12, 0.15)


def _young_fir(sheet: _Sheet) -> None:
    _conifer(sheet, _PINE, 22, 9, -0.2)


def _pine(sheet: _Sheet) -> None:
    boughs = ((-32, 156), (34, 172), (-28, 196), (26, 210), (-2, 230))
    sheet.trunk((3, 225), 4.4, _RED_BARK)
    for x, y in boughs:
        sheet.limb((2, y - 26), (x, y), (2.2, 1), _RED_BARK)
    sheet.limb((1, 96), (16, 106), (1.3, 0.6), _BROWN_BARK)
    for bough in boughs:
        _crown(sheet, _PINE, bough, (17, 10), 14, (9, 6))


def _oak(sheet: _Sheet) -> None:
    sheet.trunk((2, 190), 6, _BROWN_BARK)
    _forked(sheet, _BROWN_BARK, 50, ((-36, 120), (38, 125), (-14, 150)), 3.6)
    for middle, axes in (((0, 196), (34, 40)), ((-24, 142), (24, 42)), ((25, 136), (23, 42))):
        _crown(sheet, _OAK, middle, axes, 36, (10, 11))


def _beech(sheet: _Sheet) -> None:
    sheet.trunk((-2, 200), 5, _GREY_BARK, 0.25)
    _forked(sheet, _GREY_BARK, 52, ((30, 120), (-30, 125)), 3)
    _crown(sheet, _BEECH, (0, 162), (48, 80), 130, (10, 8))


def _birch(sheet: _Sheet) -> None:
    sheet.trunk((5, 235), 4, _WHITE_BARK, 1.3)
    _forked(sheet, _GREY_BARK, 84, ((-34, 150), (36, 160), (-22, 196), (24, 205)), 1.4)
    _crown(sheet, _BIRCH, (2, 168), (46, 72), 90, (5, 9))


def _bush(sheet: _Sheet, leaves: Tones) -> None:
    _forked(sheet, _BROWN_BARK, 0, ((-28, 80), (30, 80), (0, 100)), 3)
    _crown(sheet, leaves, (0, 118), (48, 104), 90, (10, 20))


class Sprite(NamedTuple):
    draw: Callable[[_Sheet], None]
    width: float
    height: float
    """Of the whole picture, in metres."""
    top: float = 1.0
    """The share of the picture's width that its top edge needs. A narrower quad has fewer empty pixels."""


SPRITES = (
    Sprite(_spruce, 9.5, 21, 0.1), Sprite(_larch, 9, 19, 0.1), Sprite(_pine, 10, 20),
    Sprite(_oak, 13, 16), Sprite(_beech, 12, 18), Sprite(_birch, 8, 15),
    Sprite(_young_fir, 6, 8, 0.1), Sprite(lambda sheet: _bush(sheet, _OAK), 6.5, 5),
    Sprite(lambda sheet: _bush(sheet, _GORSE), 3.5, 2.2),
)  # fmt: skip
"""Three conifers, three broadleaves, two for thickets and one for moors. wood_place.frag counts on this order."""


def atlas() -> NDArray[np.uint8]:
    """RGBA [row from the bottom, column]: the sprites side by side, and above them the same at each smaller size.

    A texel is either opaque or clear.
    """
    sheets = [_Sheet(label) for label in range(len(SPRITES))]
    for sprite, sheet in zip(SPRITES, sheets, strict=True):
        sprite.draw(sheet)
        sheet.grass()
    level: NDArray[np.floating] = np.hstack([sheet.pixels for sheet in sheets]).astype(np.float32)
    whole = np.zeros((2 * HEIGHT, level.shape[1], 4), np.uint8)
    for _ in range(LEVELS):
        rows, columns, _ = level.shape
        cover = level[..., 3:] / 255
        whole[2 * (HEIGHT - rows) :][:rows, :columns] = np.where(cover >= 0.4, level / np.maximum(cover, 0.4) + 0.5, 0)
        level = (level[::2, ::2] + level[1::2, ::2] + level[::2, 1::2] + level[1::2, 1::2]) / 4
    return whole
