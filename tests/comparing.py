"""Comparing pictures. A failure leaves an amplified difference image to look at."""

import tempfile

import numpy as np
from PIL import Image


def difference(first, second):
    """The largest difference among each pixel's channels."""
    return np.abs(first.astype(int) - second).max(axis=-1)


def assert_same_picture(first, second, steps=0, share=1.0):
    """At least `share` of the pixels differ by at most `steps`."""
    assert first.std() > 5, "the picture is blank"
    gaps = difference(first, second)
    if (gaps <= steps).mean() < share:
        with tempfile.NamedTemporaryFile(suffix=".png", delete=False) as file:
            Image.fromarray(np.minimum(gaps * 16, 255).astype(np.uint8)).save(file, "PNG")
        raise AssertionError(f"{(gaps > steps).mean():.3%} of pixels differ, by up to {gaps.max()}: see {file.name}")
