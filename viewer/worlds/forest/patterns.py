"""The angles at which The Forest sums its profile, and the heights at which its ground changes."""

import numpy as np

from viewer.worlds.base import Floats

Pattern = tuple[tuple[int, int], ...]
"""Five pairs (a, b). Each looks the profile up at (a x + b y) / 128."""

HEIGHT: Pattern = ((0, 19), (12, 4), (14, -19), (-10, -14), (-14, 5))
TOWN: Pattern = ((-43, -3), (-43, -12), (-56, 22), (31, 2), (4, 32))
OPEN: Pattern = ((-24, 15), (-25, -54), (60, -34), (10, -51), (-30, -43))
DENSITY: Pattern = ((-51, -44), (-62, 20), (-58, 27), (-64, -64), (33, -44))
FEATURE: Pattern = tuple((b, a) for (_, b), (a, _) in zip(OPEN, DENSITY, strict=True))

LAKE_LEVEL = 204.0
PEAK_LEVEL = 626.0
SNOW_LEVEL = 680.0
QUARRY_DEPTH = 40.0
PATH_OFFSET = (4000, 2000)
PATH_TOLERANCE = 2.0


def raise_peaks(total: Floats) -> Floats:
    return np.where(total > PEAK_LEVEL, PEAK_LEVEL + np.maximum(total - PEAK_LEVEL, 0) ** 1.5, total)
