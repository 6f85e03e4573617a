"""The card at the bottom right: title, legend, scale bar and contour interval."""

import math

from viewer.render.views.map.lettering import text_width
from viewer.render.views.map.marks import Ink, Mark, Shape, Text
from viewer.render.views.map.overlay import camera_symbol, type_scale
from viewer.render.views.map.relief import line_strength
from viewer.render.views.map.sheet import Sheet, figure, round_above, round_below
from viewer.render.views.map.subject import has_gaps, height_unit, tint_range, title
from viewer.render.views.map.symbols import BUILDING, STREAM, SYMBOLS, has_symbols, shows_symbols
from viewer.worlds.ground import Ground

Entry = tuple[str, list[Mark]]
"""A name and its sample, in points from the sample's centre."""

_WIDTH, _MARGIN, _PADDING, _ROW = 236, 14, 12, 14.5  # In points.
_INNER = _WIDTH - 2 * _PADDING
_AREAS = {
    Ground.WOOD: "Wood", Ground.THICKET: "Thicket", Ground.GRASS: "Grass", Ground.MOOR: "Moor", Ground.TOWN: "Town",
    Ground.QUARRY: "Quarry", Ground.MUD: "Mud", Ground.SNOW: "Snow", Ground.LAKE: "Lake",
}  # fmt: skip


def _swatch(ink: int) -> list[Mark]:
    return [Mark(Shape.BOX, Ink.GREY, 0, 0, 9, 5), Mark(Shape.BOX, ink, 0, 0, 8.3, 4.3)]


def _line(mark: Mark) -> list[Mark]:
    return [mark._replace(x=-8, dx=16)]


def entries(sheet: Sheet) -> list[Entry]:
    you = ("You", camera_symbol(0, 0, 0, 5.5))
    if sheet.scene.underground:
        shaft = [*_swatch(Ink.SHAFT), Mark(Shape.RING, Ink.PAPER, 0, 0, size=2.4, spread=0.55)]
        return [("Gallery", _swatch(Ink.PAPER)), ("Rock", _swatch(Ink.ROCK)), ("Shaft", shaft), you]
    contours = [
        (name, _line(Mark(Shape.LINE, Ink.BROWN if sheet.orienteering else Ink.SEPIA, 0, 0, spread=spread)))
        for name, spread in (("Contour", 0.45), ("Fifth contour", 0.9))
    ]
    world = sheet.world
    if sheet.orienteering:
        found = [*((name, _swatch(ground)) for ground, name in _AREAS.items()), *contours]
    else:
        water = [("Water", _swatch(Ink.WATER))] * (sheet.scene.sea_level > world.height_range[0])
        found = [*contours, *water, *[("No data", _swatch(Ground.MISSING))] * has_gaps(world)]
    if shows_symbols(sheet):
        found += [(name, [mark]) for name, mark in SYMBOLS.values()] * bool(world.props)
        found += [("Stream", _line(STREAM))] * bool(world.streams)
        found += [("Path", _line(STREAM._replace(ink=Ink.PATH)))] * sheet.orienteering
        found += [("Building", [BUILDING._replace(dx=4.5, dy=3.5)])] * bool(world.props)
    return [*found, you]


def _amount(value: float, unit: str) -> str:
    return f"{figure(value, value)} {unit.removesuffix('s') if value == 1 else unit}"


def scale_length(sheet: Sheet) -> float:
    """What the scale bar measures, in the world's units."""
    return round_below((_INNER - 12) * type_scale(sheet) * sheet.pixel)


def caption(sheet: Sheet) -> str:
    world = sheet.world
    if world.mines and sheet.scene.underground:
        return f"Cells of {_amount(world.mines.cell_size, world.unit)}"
    if line_strength(sheet) == 0:
        return "Too far out for contours"
    return f"Contours every {_amount(sheet.contour_interval, height_unit(world))}"


class Card:
    """Laid out from the bottom up. On a small picture it drops the legend, and on a tiny one it is empty."""

    def __init__(self, sheet: Sheet) -> None:
        self.marks: list[Mark] = []
        self.texts: list[Text] = []
        self._sheet = sheet
        self._pt = pt = type_scale(sheet)
        width, height = (side / pt for side in sheet.size)
        self.left: float = sheet.size[0]
        if width < _WIDTH + 2 * _MARGIN or height < 160:
            return
        self.left = round((width - _MARGIN - _WIDTH) * pt)
        self._x, bottom = self.left + round(_PADDING * pt), round(_MARGIN * pt)
        self._y = bottom + _PADDING * pt

        if has_symbols(sheet) and not (sheet.scene.underground or shows_symbols(sheet)):
            self._write("Too far out for features, streams and paths", 0, 0, 10, Ink.GREY)
            self._y += 14 * pt
        self._write(caption(sheet), 0, 0, 11)
        self._y += 17 * pt
        self._scale_bar()
        if width >= 2.2 * _WIDTH and height >= (560 if sheet.orienteering else 450):
            if not (sheet.orienteering or sheet.scene.underground):
                self._tints()
            self._legend(entries(sheet))
            self._title()
        half = (round(_WIDTH * pt) / 2, round(self._y + 6 * pt - bottom) / 2)
        centre, rim = (self.left + half[0], bottom + half[1]), max(round(0.8 * pt), 1)
        self.marks[:0] = [
            Mark(Shape.BOX, Ink.BLACK, *centre, half[0] + rim, half[1] + rim, opacity=0.75),
            Mark(Shape.BOX, Ink.PAPER, *centre, *half),
        ]

    def _write(self, words: str, x: float, y: float, size: float, ink: int = Ink.BLACK, align: float = 0) -> None:
        """At so many points from the start of the present line."""
        pt = self._pt
        self.texts.append(Text(words, self._x + x * pt, self._y + y * pt, size * pt, ink, align))

    def _scale_bar(self) -> None:
        sheet, pt = self._sheet, self._pt
        length = scale_length(sheet)
        pixels, parts = length / sheet.pixel, 4 if f"{length:e}"[0] == "2" else 5
        half, rim = round(2.5 * pt), max(round(0.8 * pt), 1)
        y, part = round(self._y) + half, pixels / parts
        self.marks.append(Mark(Shape.BOX, Ink.BLACK, self._x + pixels / 2, y, pixels / 2, half))
        for n in range(1, parts, 2):
            end = rim * (n == parts - 1)
            self.marks.append(
                Mark(Shape.BOX, Ink.PAPER, self._x + (n + 0.5) * part - end / 2, y, (part - end) / 2, half - rim)
            )
        words = _amount(length, sheet.world.unit)
        room = text_width(words, 10.5 * pt) / pt
        self._write("0", 0, 9.5, 10.5)
        self._write(words, max(pixels / pt, room + 14), 9.5, 10.5, align=1)
        self._y += 26 * pt

    def _tints(self) -> None:
        pt, (low, high) = self._pt, tint_range(self._sheet.world)
        half = _INNER * pt / 2
        self._y += 3 * pt
        self.marks.append(Mark(Shape.TINTS, 0, self._x + half, round(self._y + 16 * pt), half, round(4 * pt)))
        step = round_above((high - low) / 6)
        for n in range(math.ceil(low / step), math.floor(high / step) + 1):
            x, words = (n * step - low) / (high - low) * _INNER, figure(n * step, step)
            self.marks.append(Mark(Shape.BOX, Ink.BLACK, self._x + x * pt, self._y + 12 * pt, pt / 2, 2 * pt))
            reach = text_width(words, 10 * pt) / pt / 2
            self._write(words, min(max(x, reach - 4), _INNER - reach + 4), 0, 10, align=0.5)
        self._write(f"Height in {height_unit(self._sheet.world)}", 0, 25, 11)
        self._y += 40 * pt

    def _legend(self, found: list[Entry]) -> None:
        pt, rows = self._pt, math.ceil(len(found) / 2)
        for n, (name, sample) in enumerate(found):
            x, y = n // rows * 103, (rows - 1 - n % rows) * _ROW + 3
            self._write(name, x + 24, y, 11)
            centre = (round(self._x + (x + 9) * pt), round(self._y + y * pt) + round(4 * pt))
            self.marks += [_placed(mark, centre, pt) for mark in sample]
        self._y += (rows * _ROW + 6) * pt

    def _title(self) -> None:
        sheet, pt = self._sheet, self._pt
        self.marks.append(
            Mark(Shape.BOX, Ink.GREY, self._x + _INNER * pt / 2, round(self._y) + 0.5, _INNER * pt / 2, pt / 2)
        )
        if sheet.orienteering or sheet.scene.underground:
            kind = "Plan of the mines" if sheet.scene.underground else "Orienteering map"
            self._write(kind, _INNER, 8, 10, Ink.GREY, align=1)
        words = title(sheet.world)[:60]
        size = max(min(19 * _INNER * pt / text_width(words, 19 * pt) - 0.5, 19), 13)
        while text_width(words, size * pt) > _INNER * pt:
            words = words[:-4] + "..."
        self._write(words, 0, 8, size)
        self._y += 27 * pt


def _placed(mark: Mark, centre: tuple[float, float], pt: float) -> Mark:
    stretch = 1 if mark.shape == Shape.ARROW else pt
    return mark._replace(
        x=centre[0] + mark.x * pt, y=centre[1] + mark.y * pt, dx=mark.dx * stretch, dy=mark.dy * stretch,
        size=mark.size * pt, spread=mark.spread * pt,
    )  # fmt: skip
