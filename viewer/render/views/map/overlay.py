"""What is printed across the map itself: the grid and its figures, the arrow to north, and the camera."""

import math

from viewer.render.views.map.lettering import text_width
from viewer.render.views.map.marks import Ink, Mark, Shape, Text
from viewer.render.views.map.sheet import Sheet, figure

FREE_CORNER = 48  # Points at the top left that are kept free for the window's status line.


def type_scale(sheet: Sheet) -> float:
    """Pixels to a point of lettering, which stops shrinking while it can still be read."""
    return max(sheet.point, 0.85)


def _grid_lines(sheet: Sheet, axis: int) -> list[tuple[float, str]]:
    step = sheet.grid_step
    return [(sheet.place_along(axis, n * step), figure(n * step, step)) for n in sheet.steps(axis, step)]


def grid(sheet: Sheet) -> list[Mark]:
    """An orienteering map has only lines to magnetic north."""
    (width, height), half = sheet.size, sheet.point / 2
    if sheet.scene.underground:
        return []
    ink, opacity = (Ink.BLUE, 0.75) if sheet.orienteering else (Ink.BLACK, 0.2)
    marks = [Mark(Shape.BOX, ink, x, height / 2, half, height, opacity=opacity) for x, _ in _grid_lines(sheet, 0)]
    if not sheet.orienteering:
        marks += [Mark(Shape.BOX, ink, width / 2, y, width, half, opacity=opacity) for y, _ in _grid_lines(sheet, 1)]
    return marks


def grid_figures(sheet: Sheet, clear_from: float) -> tuple[list[Mark], list[Text]]:
    """Ticks and coordinates up the left edge, and along the bottom as far as `clear_from`."""
    pt, marks, texts = type_scale(sheet), [], []
    if min(sheet.size) < 200 * pt:
        return [], []
    eastings = _grid_lines(sheet, 0)
    half = max(text_width(words, 10.5 * pt) for _, words in eastings) / 2 + 4 * pt
    stride = math.ceil(2 * half * sheet.pixel / sheet.grid_step)
    for x, words in eastings[-sheet.steps(0, sheet.grid_step).start % stride :: stride]:
        if half < x < clear_from - half:
            marks.append(Mark(Shape.BOX, Ink.BLACK, x, 0, pt / 2, 6 * pt))
            texts.append(Text(words, x, 10 * pt, 10.5 * pt, align=0.5, halo=True))
    for y, words in _grid_lines(sheet, 1):
        if 30 * pt < y < sheet.size[1] - FREE_CORNER * max(pt, 1):
            marks.append(Mark(Shape.BOX, Ink.BLACK, 0, y, 6 * pt, pt / 2))
            texts.append(Text(words, 12 * pt, y - 3.7 * pt, 10.5 * pt, halo=True))
    return marks, texts


def north(sheet: Sheet) -> tuple[list[Mark], list[Text]]:
    pt = type_scale(sheet)
    if min(sheet.size) < 130 * pt:
        return [], []
    x, y = sheet.size[0] - 38 * pt, sheet.size[1] - 38 * pt
    marks = [
        Mark(Shape.DOT, Ink.BLACK, x, y, size=24.8 * pt, opacity=0.75),
        Mark(Shape.DOT, Ink.PAPER, x, y, size=24 * pt),
        Mark(Shape.ARROW, Ink.BLACK, x, y + 8 * pt, 0, 1, size=11.5 * pt),
    ]
    return marks, [Text("N", x, y - 16 * pt, 15 * pt, align=0.5)]


def camera_symbol(x: float, y: float, heading: float, radius: float) -> list[Mark]:
    """An arrowhead in a circle, in the purple in which courses are printed."""
    east, up = math.sin(math.radians(heading % 360)), math.cos(math.radians(heading % 360))
    return [
        Mark(Shape.DOT, Ink.PAPER, x, y, size=1.17 * radius, opacity=0.72),
        Mark(Shape.RING, Ink.PURPLE, x, y, size=radius, spread=0.075 * radius),
        Mark(Shape.ARROW, Ink.PURPLE, x, y, east, up, size=0.8 * radius),
    ]


def camera(sheet: Sheet) -> list[Mark]:
    """The camera, with a line along its heading."""
    eye, (width, height), radius = sheet.scene.camera, sheet.size, 12 * sheet.point
    x, y = sheet.place(eye.x, eye.y)
    if (
        max(abs(x - width / 2) - width / 2, abs(y - height / 2) - height / 2) > 4 * radius
        or min(sheet.size) < 4 * radius
    ):
        return []
    east, up = math.sin(math.radians(eye.heading % 360)), math.cos(math.radians(eye.heading % 360))
    line = (x + east * radius, y + up * radius, 1.5 * east * radius, 1.5 * up * radius)
    return [
        Mark(Shape.LINE, Ink.PAPER, *line, spread=0.17 * radius, opacity=0.72),
        *camera_symbol(x, y, eye.heading, radius),
        Mark(Shape.LINE, Ink.PURPLE, *line, spread=0.075 * radius),
    ]
