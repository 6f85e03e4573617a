"""Features, streams and buildings as an orienteering map's symbols. They are gathered by square plots of ground."""

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import cached
from viewer.render.views.map.marks import Ink, Mark, Pen, Shape
from viewer.render.views.map.sheet import Sheet
from viewer.worlds.base import Floats, World
from viewer.worlds.capabilities import Box, Feature

WIDEST_SPAN = 2000.0
"""Beyond this map_span, in metres, symbols would crowd each other out and are left off."""
LARGEST_AREA = 12e6
"""So they are on a sheet of more square metres than this, which only a very wide picture has."""

SYMBOLS = {
    Feature.BOULDER: ("Boulder", Mark(Shape.DOT, Ink.BLACK, 0, 0, size=2.6)),
    Feature.KNOLL: ("Knoll", Mark(Shape.DOT, Ink.BROWN, 0, 0, size=3.0)),
    Feature.POND: ("Pond", Mark(Shape.VEE, Ink.BLUE, 0, 0, size=4.0, spread=0.95)),
    Feature.MINE: ("Mine shaft", Mark(Shape.VEE, Ink.BLACK, 0, 0, size=4.0, spread=0.95)),
    Feature.ROOT: ("Root stock", Mark(Shape.CROSS, Ink.BROWN, 0, 0, size=4.0, spread=0.9)),
    Feature.X: ("Man-made object", Mark(Shape.CROSS, Ink.BLACK, 0, 0, size=4.0, spread=0.75)),
    Feature.CONE: ("Cone", Mark(Shape.RING, Ink.BLACK, 0, 0, size=3.2, spread=0.7)),
}
STREAM = Mark(Shape.LINE, Ink.BLUE, 0, 0, spread=0.9)
BUILDING = Mark(Shape.BOX, Ink.BLACK, 0, 0)

_PLOT = 256
_PLOTS_KEPT = 512
_OVERHANG = 32  # The most by which a mark reaches out of its plot, in metres.
_BY_FEATURE = np.array([SYMBOLS[feature][1] for feature in Feature])
_PLACE, _EXTENT = slice(2, 4), slice(4, 6)  # Of a Mark's fields.


def has_symbols(sheet: Sheet) -> bool:
    """Whether the map would show symbols or paths, were it close enough."""
    return sheet.scene.objects and bool(sheet.orienteering or sheet.world.props or sheet.world.streams)


def shows_symbols(sheet: Sheet) -> bool:
    scene, metre = sheet.scene, sheet.world.metre
    area = scene.width * scene.height * (sheet.pixel / metre) ** 2
    return has_symbols(sheet) and scene.map_span <= WIDEST_SPAN * metre and area <= LARGEST_AREA


def _rounded(line: Floats) -> Floats:
    """Cut a line's corners (Chaikin, 1974). Its ends stay."""
    near, far = 0.75 * line[:-1] + 0.25 * line[1:], 0.25 * line[:-1] + 0.75 * line[1:]
    return np.concatenate([line[:1], np.stack([near, far], axis=1).reshape(-1, 3), line[-1:]])


def _box(columns: range, rows: range) -> Box:
    return columns.start * _PLOT, rows.start * _PLOT, columns.stop * _PLOT, rows.stop * _PLOT


@cached(_PLOTS_KEPT)
def _stream_pieces(world: World, column: int, row: int) -> Floats:
    """Rows of (x, y, height, dx, dy, dheight) that start in a plot, once each where streams have joined.

    They run on under the lakes, so that rain need not find them again.
    """
    west, south, east, north = box = _box(range(column, column + 1), range(row, row + 1))
    near = (west - 4, south - 4, east + 4, north + 4)
    lines = map(_rounded, world.streams.touching(near, -np.inf) if world.streams else [])
    pieces = np.concatenate([np.empty((0, 6)), *(np.hstack([line[:-1], np.diff(line, axis=0)]) for line in lines)])
    return np.unique(pieces[((pieces[:, :2] >= box[:2]) & (pieces[:, :2] < box[2:])).all(axis=1)], axis=0)


def _copies(mark: Mark, places: Floats, extents: Floats) -> Floats:
    marks = np.tile(np.array(mark, np.float64), (len(places), 1))
    marks[:, _PLACE], marks[:, _EXTENT] = places, extents
    return marks


@cached(1)
def _marks(world: World, sea_level: float, columns: range, rows: range) -> NDArray[np.float32]:
    """The marks of many plots in printing order, as rows of Mark's fields, measured from the first plot's corner."""
    pieces = np.concatenate([_stream_pieces(world, column, row) for row in rows for column in columns])
    pieces = pieces[pieces[:, 2] >= sea_level]
    dry_share = np.minimum((pieces[:, 2:3] - sea_level) / np.maximum(-pieces[:, 5:], 1e-9), 1)
    marks = _copies(STREAM, pieces[:, :2], pieces[:, 3:5] * dry_share)
    if world.props:
        plans = world.props.buildings(_box(columns, rows), sea_level)
        found = world.props.features(_box(columns, rows), sea_level)
        features = _BY_FEATURE[found.kind]
        features[:, _PLACE] = np.stack([found.x, found.y], axis=1)
        halos = features.copy()  # They break the contours, so that a brown symbol stands clear of them.
        halos[:, Mark._fields.index("ink")] = Ink.PAPER
        halos[:, Mark._fields.index("spread")] += 0.9
        halos[:, Mark._fields.index("opacity")] = 0.7
        marks = np.concatenate([halos, marks, _copies(BUILDING, plans[:, :2], plans[:, 2:] / 2), features])
    marks[:, _PLACE] -= (columns[0] * _PLOT, rows[0] * _PLOT)
    return marks.astype(np.float32)


def draw_symbols(sheet: Sheet, pen: Pen, target: moderngl.Framebuffer) -> None:
    columns, rows = (sheet.steps(axis, _PLOT, _OVERHANG) for axis in (0, 1))
    marks = _marks(sheet.world, sheet.scene.sea_level, columns, rows)
    # Symbols grow a little as the map is enlarged.
    weight = sheet.point * min(max((sheet.pixel * sheet.point / sheet.world.metre) ** -0.35, 0.7), 1.6)
    pen.marks(target, sheet.tile, marks, sheet.place(columns[0] * _PLOT, rows[0] * _PLOT), 1 / sheet.pixel, weight)
