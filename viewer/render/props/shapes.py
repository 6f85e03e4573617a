"""The meshes of features and buildings."""

import numpy as np

from viewer.render.props.modelling import STONE, TIMBER, Finish, beam, laid, lathe, rock, surface
from viewer.worlds.base import Floats
from viewer.worlds.capabilities import Feature
from viewer.worlds.ground import Colour

_EARTH, _BARK = (92, 70, 48), (98, 82, 64)
_ORANGE, _WHITE, _BLACK = (250, 92, 20), (236, 234, 226), (0, 0, 0)


def _roof(half_x: float, half_y: float, eave: float, ridge: float, colour: Colour, finish: Finish) -> list[Floats]:
    """Two slopes that meet along x, with their undersides and edges."""
    section = [(-half_y, eave), (0, ridge), (half_y, eave)]
    top, under = (np.array([[(x, y, z - drop) for x in (-half_x, half_x)] for y, z in section]) for drop in (0, 0.18))
    rims = [np.concatenate([sheet[:, 1], sheet[::-1, 0], sheet[:1, 1]]) for sheet in (under, top)]
    return [surface(top, colour, finish), surface(under[::-1], TIMBER), surface(rims, TIMBER)]


def _mine() -> list[Floats]:
    """A black mouth in a stone kerb, under a timber frame with a windlass."""
    parts = [
        surface(lathe([(2.2, -0.6), (1.85, 0.38), (1.45, 0.4), (1.35, 0.16)], 10, 0.08), STONE, Finish.STONE, 1),
        surface(lathe([(1.45, 0.18), (0, 0.18)], 10), _BLACK, drape=1),
        beam((-1.7, 0, 2.3), (1.7, 0, 2.3), 0.17),
        beam((0, 0.12, 0), (0, 0.12, 2.3), 0.03, (170, 150, 110), (1, 0)),
        *_roof(2.1, 1.1, 3.0, 3.8, (84, 76, 70), Finish.PLAIN),
    ]
    feet = [(x, y) for x in (-1.6, 1.6) for y in (-1, 1)]
    return parts + [beam((x, y, -0.5), (x, 0, 3.6), 0.12, drape=(1, 0)) for x, y in feet]


def _boulder() -> list[Floats]:
    return [rock((0, 0, 0.1), 1.35, 1, 9, 0.6), rock((1.5, 0.7, 0), 0.5, 2), rock((-0.9, -1.3, 0), 0.35, 3)]


def _pond() -> list[Floats]:
    """Level water, held on a slope by a bank with stones on it."""
    bank = lathe([(3.7, -0.6), (3.1, 0.1), (2.7, 0.24), (2.3, 0.02)], 12, 0.14)
    stones = []
    for number, angle in enumerate(np.arange(14) * 0.9):
        radius, drape = (2.65, 0.0) if number % 7 < 5 else (3.2, 0.6)
        place = radius * np.cos(angle), radius * np.sin(angle), 0.12
        stones.append(rock(place, 0.3 + angle * 7 % 0.35, number, drape=drape))
    water = surface(lathe([(2.7, 0.14), (0, 0.14)], 12), (34, 46, 34), Finish.WATER)
    return [surface(bank, (98, 94, 76), Finish.STONE, (1, 0.55, 0, 0), 0.7), water, *stones]


def _knoll() -> list[Floats]:
    outline = [(5.2, -0.8), (3.9, 0.3), (2.9, 1.3), (1.9, 2.1), (0.9, 2.5), (0, 2.6)]
    return [
        surface(lathe(outline, 11, 0.12), _EARTH, Finish.TURF, 1, 1),
        rock((0.2, 0.1, 2.3), 0.8, 4),
        rock((-1.9, 1.2, 1.6), 0.55, 5),
    ]


def _root() -> list[Floats]:
    """A fallen trunk, and the plate of earth and roots that it tore up."""
    plate = laid(lathe([(0, -0.3), (1.15, -0.15), (1.25, 0.15), (0.4, 0.55)], 9, 0.4), (0, 0, 0.7), (1, 0, 0.75))
    trunk = laid(lathe([(0.46, 0), (0.32, 0.15), (0.24, 1), (0, 1.05)], 7, 0.1), (0.3, 0, 0.7), (6, 0.3, 0.15))
    parts = [surface(plate, _EARTH, Finish.STONE, 1, 0.6), surface(trunk, _BARK, Finish.STONE, 1, 1)]
    for angle in np.arange(8) * 0.55 - 0.4:
        reach = 1.6 + angle * 5 % 0.6
        tip = (-0.6, reach * np.cos(angle), 0.7 + reach * np.sin(angle))
        parts.append(beam((-0.15, 0, 0.7), tip, 0.16, _BARK, (1, 1), tip=0))
    return parts


def _high_seat() -> list[Floats]:
    """The man-made object: a hunter's hide on legs."""
    corners = [(x, y) for x in (-1, 1) for y in (-1, 1)]
    legs = [beam((1.1 * x, 1.1 * y, -0.6), (0.65 * x, 0.65 * y, 5), 0.09, drape=(1, 0)) for x, y in corners]
    braces = [beam((x, y, 0.6), (0.78 * y, -0.78 * x, 2.9), 0.05, drape=(0.8, 0.3)) for x, y in corners]
    rungs = [
        beam((-1, z / 12 - 1.1, z), (1, z / 12 - 1.1, z), 0.04, drape=(1 - z / 4,) * 2) for z in (0.5, 1.2, 2, 2.7)
    ]
    hide = surface(lathe([(0, 3), (1.15, 3), (1.15, 4.1), (0, 4.0)], 4), TIMBER)
    return [*legs, *braces, *rungs, hide, *_roof(1.1, 1.1, 4.85, 5.4, (70, 80, 62), Finish.PLAIN)]


def _cone() -> list[Floats]:
    bands = ((0.05, 0.38, _ORANGE), (0.38, 0.6, _WHITE), (0.6, 0.9, _ORANGE))
    parts = [surface(lathe([(0.25 - z / 4, z) for z in ends], 10), tint, drape=1, smooth=1) for *ends, tint in bands]
    return [*parts, surface(lathe([(0.42, -0.3), (0.42, 0.07), (0, 0.07)], 4), _ORANGE, drape=1)]


def _building() -> list[Floats]:
    """10 m by 6 m. Its walls reach down to the slope, and its ground floor is level with the uphill side."""
    ring = [(-5, -3), (5, -3), (5, 3), (-5, 3), (-5, -3)]
    walls = surface([[(x, y, z) for x, y in ring] for z in (-4, 3.2)], _WHITE, Finish.WALL, (1, 0))
    gables = [
        surface([[(5 * s, -3 * s, 3.2), (5 * s, 3 * s, 3.2)], [(5 * s, 0, 5.7)] * 2], _WHITE, Finish.WALL)
        for s in (-1, 1)
    ]
    chimney = beam((2.2, 0.9, 4.5), (2.2, 0.9, 6.5), 0.5, (150, 110, 92))
    return [walls, *gables, chimney, *_roof(5.5, 3.6, 2.9, 5.9, _WHITE, Finish.ROOF)]


BUILDING = len(Feature)
BUILDING_SIZE = (10.0, 6.0)
SHAPES = (_mine, _boulder, _pond, _knoll, _root, _high_seat, _cone, _building)
"""What makes the parts of each Feature, and then of a building."""
