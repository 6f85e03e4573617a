"""How near a frame comes to the finished picture of its scene. Blur can buy the first measure, and noise the second."""

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]
Plane = NDArray[np.float64]

_SIDE = 7
_LUMA = np.array([0.299, 0.587, 0.114])  # BT.601.


def _local_means(plane: Plane) -> Plane:
    """Over every whole square of _SIDE pixels."""
    for _ in range(2):
        sums = np.cumsum(np.pad(plane, ((1, 0), (0, 0))), axis=0)
        plane = ((sums[_SIDE:] - sums[:-_SIDE]) / _SIDE).T
    return plane


def likeness(frame: Image, finished: Image) -> float | None:
    """The mean SSIM (Wang and others, 2004) of their luma, as scikit-image has it by default. None if they are tiny.

    That library would bring SciPy with it for these few lines, so it only tests them.
    """
    if min(frame.shape[:2]) < _SIDE:
        return None
    a, b = frame @ _LUMA, finished @ _LUMA
    mean_a, mean_b, unbiased = _local_means(a), _local_means(b), _SIDE**2 / (_SIDE**2 - 1)
    squares, product = mean_a**2 + mean_b**2, mean_a * mean_b
    variances, covariance = (
        (_local_means(a * a + b * b) - squares) * unbiased,
        (_local_means(a * b) - product) * unbiased,
    )
    dark, flat = (0.01 * 255) ** 2, (0.03 * 255) ** 2
    return float(((2 * product + dark) * (2 * covariance + flat) / ((squares + dark) * (variances + flat))).mean())


def sharpness(frame: Image, finished: Image) -> float | None:
    """The mean difference in luma between neighbouring pixels, over the finished picture's. None if that has none."""
    ours, theirs = (
        sum(np.abs(np.diff(image @ _LUMA, axis=axis)).sum() for axis in (0, 1)) for image in (frame, finished)
    )
    return float(ours / theirs) if theirs else None
