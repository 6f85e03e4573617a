"""Features, streams and buildings as an orienteering map's symbols. They are gathered by square plots of ground."""

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import Cache
from viewer.render.steps import Steps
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

Plot = tuple[World, int, int]

_OUTLINE = np.indices((3, 3)).reshape(2, -1).T / 2 - 0.5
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


def _copies(mark: Mark, places: Floats, extents: Floats) -> Floats:
    marks = np.tile(np.array(mark, np.float64), (len(places), 1))
    marks[:, _PLACE], marks[:, _EXTENT] = places, extents
    return marks


def _streams(world: World, box: Box) -> Floats:
    """The pieces that start in a box, once each where streams have joined."""
    near = (box[0] - 4, box[1] - 4, box[2] + 4, box[3] + 4)
    lines = map(_rounded, world.streams.touching(near, -np.inf) if world.streams else [])
    pieces = np.concatenate([np.empty((0, 6)), *(np.hstack([line[:-1], np.diff(line, axis=0)]) for line in lines)])
    pieces = np.unique(pieces[((pieces[:, :2] >= box[:2]) & (pieces[:, :2] < box[2:])).all(axis=1)], axis=0)
    return _with_notes(_copies(STREAM, pieces[:, :2], pieces[:, 3:5]), 1, pieces[:, 2], -pieces[:, 5])


def _props(world: World, box: Box) -> list[Floats]:
    if world.props is None:
        return []
    plans, found = world.props.buildings(box, -np.inf), world.props.features(box, -np.inf)
    outlines = plans[:, None, :2] + plans[:, None, 2:] * _OUTLINE
    footings = world.heights(outlines[..., 0], outlines[..., 1]).min(axis=1)
    features = _BY_FEATURE[found.kind]
    features[:, _PLACE] = np.stack([found.x, found.y], axis=1)
    heights = world.heights(*features[:, _PLACE].T)
    halos = features.copy()  # They break the contours, so that a brown symbol stands clear of them.
    halos[:, Mark._fields.index("ink")] = Ink.PAPER
    halos[:, Mark._fields.index("spread")] += 0.9
    halos[:, Mark._fields.index("opacity")] = 0.7
    buildings = _copies(BUILDING, plans[:, :2], plans[:, 2:] / 2)
    return [_with_notes(halos, 0, heights), _with_notes(buildings, 2, footings), _with_notes(features, 3, heights)]


def _with_notes(marks: Floats, order: int, heights: Floats, falls: Floats | float = 0.0) -> Floats:
    """Rows of Mark's fields, then the order of printing, the height, and how far a stream falls along the mark."""
    return np.column_stack([marks, *np.broadcast_arrays(order, heights, falls)])


class Symbols:
    """Plots hold what lies under the lakes too, so that rain need not find anything again."""

    def __init__(self) -> None:
        self._plots: Cache[Floats] = Cache(_PLOTS_KEPT)
        self._marks: Cache[NDArray[np.float32]] = Cache()

    def prepare(self, sheet: Sheet) -> Steps[None]:
        for key in _plots_of(sheet):
            if self._plots.find(key) is None:
                world, column, row = key
                box = (column * _PLOT, row * _PLOT, (column + 1) * _PLOT, (row + 1) * _PLOT)
                yield from world.prepare((box[0] - 4, box[1] - 4, box[2] + 4, box[3] + 4))
                self._plots.put(key, np.concatenate([_streams(world, box), *_props(world, box)]))
                yield

    def draw(self, sheet: Sheet, pen: Pen, target: moderngl.Framebuffer) -> None:
        """Those that have been prepared."""
        keys, sea_level = tuple(key for key in _plots_of(sheet) if key in self._plots), sheet.scene.sea_level
        if not keys:
            return
        corner = (keys[0][1] * _PLOT, keys[0][2] * _PLOT)
        marks = self._marks.get((keys, sea_level), lambda: self._gather(keys, sea_level, corner))
        # Symbols grow a little as the map is enlarged.
        weight = sheet.point * min(max((sheet.pixel * sheet.point / sheet.world.metre) ** -0.35, 0.7), 1.6)
        pen.marks(target, sheet.tile, marks, sheet.place(*corner), 1 / sheet.pixel, weight)

    def _gather(self, keys: tuple[Plot, ...], sea_level: float, corner: tuple[int, int]) -> NDArray[np.float32]:
        """The marks above the water in printing order, measured from a corner."""
        rows = np.concatenate([plot for plot in map(self._plots.find, keys) if plot is not None])
        rows = rows[rows[:, -2] >= sea_level]
        rows = rows[np.argsort(rows[:, -3], kind="stable")]
        marks, (_, heights, falls) = rows[:, :-3], rows[:, -3:].T
        marks[:, _EXTENT] *= np.where(falls > 0, np.minimum((heights - sea_level) / np.maximum(falls, 1e-9), 1), 1)[
            :, None
        ]
        marks[:, _PLACE] -= corner
        return marks.astype(np.float32)


def _plots_of(sheet: Sheet) -> list[Plot]:
    columns, rows = (sheet.steps(axis, _PLOT, _OVERHANG) for axis in (0, 1))
    return [(sheet.world, column, row) for row in rows for column in columns]
