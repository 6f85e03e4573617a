"""The pieces that a mine is built from, about the middle of a 16 m cell. piece.vert roughens the rock."""

import numpy as np

from viewer.render.props.modelling import Finish, beam, lathe, rock, surface
from viewer.worlds.base import Floats

_HALF = 8.0
_WALL_HEIGHT = 5.0  # The shader vaults the roof above this.
_ROCK, _GRAVEL, _IRON = (126, 118, 110), (116, 106, 94), (84, 78, 76)
_OLD_TIMBER, _LADDER = (88, 74, 60), (112, 90, 64)
_ACROSS = np.linspace(-_HALF, _HALF, 13)


def floor_and_roof() -> list[Floats]:
    floor = np.array([[(x, y, 0) for x in _ACROSS] for y in _ACROSS])
    roof = floor[::-1] + np.array((0, 0, _WALL_HEIGHT))
    return [surface(floor, _GRAVEL, Finish.TURF, 1), surface(roof, _ROCK, Finish.ROOF, 1)]


def wall() -> list[Floats]:
    """The north side, with fallen stones at its foot."""
    face = [[(x, _HALF, z) for x in _ACROSS] for z in np.linspace(0, _WALL_HEIGHT, 6)]
    stones = [rock((x, 7.55, 0.1), 0.25 + x * 7 % 0.4, number) for number, x in enumerate((-5.3, -4.6, 1.1, 4.2, 4.9))]
    return [surface(face, _ROCK, Finish.WALL, 1), *stones]


def pit_props() -> list[Floats]:
    """Timber frames across a passage that runs east and west."""
    parts = []
    for x in (-4.0, 4.0):
        parts.append(beam((x, -8.6, 4.3), (x, 8.6, 4.3), 0.3, _OLD_TIMBER))
        for side in (-1, 1):
            parts.append(beam((x, 7.35 * side, -0.4), (x, 7.2 * side, 4.2), 0.3, _OLD_TIMBER))
            parts.append(beam((x, 7.25 * side, 2.3), (x, 5.0 * side, 4.25), 0.17, _OLD_TIMBER))
            parts.append(beam((x, 2.4 * side, 4.3), (x, 2.4 * side, 9.5), 0.2, _OLD_TIMBER))
    return parts


def track() -> list[Floats]:
    """Rails from the middle of a cell to the middle of the next one east, passing clear of any ladder."""
    rails = [beam((0, y, 0.2), (2 * _HALF, y, 0.2), 0.06, _IRON) for y in (1.9, 2.8)]
    sleepers = [
        beam((x, 1.55, 0.04), (x + x * 3 % 0.14, 3.15, 0.04), 0.15, _OLD_TIMBER) for x in np.arange(0.5, 2 * _HALF)
    ]
    return rails + sleepers


def shaft() -> list[Floats]:
    """A ladder up a timbered tube, with the sky at its top."""
    top = 26.0
    tube = lathe([(2.0, z) for z in (top, 20, 15, 11, 8, 6.3)] + [(2.35, 6.3), (2.35, 10)], 8)
    sky = surface(lathe([(0, top), (2.1, top)], 8), (215, 235, 255), Finish.GLOWING)

    def rail(side: float, z: float) -> tuple[float, float, float]:
        """The ladder is set askew, so that no passage shows it edge on."""
        return 0.25 * side - z / top, 0.25 * side + z / top, z

    rails = [beam(rail(side, -0.2), rail(side, top), 0.06, _LADDER) for side in (-1, 1)]
    rungs = [beam(rail(-1, z), rail(1, z), 0.035, _LADDER) for z in np.arange(0.3, 18, 0.36)]
    return [surface(tube, (62, 54, 46)), sky, *rails, *rungs]


def lantern() -> list[Floats]:
    glass = surface(lathe([(0, 3.0), (0.12, 3.0), (0.16, 3.35)], 6), (255, 196, 110), Finish.GLOWING)
    cap = surface(lathe([(0, 3.35), (0.24, 3.33), (0, 3.55)], 6), _IRON)
    return [glass, cap, beam((0, 0, 3.5), (0, 0, 10), 0.02, _IRON)]
