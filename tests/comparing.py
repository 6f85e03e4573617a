"""Comparing pictures. A failure leaves both pictures and their amplified difference side by side, to look at."""

import os
import re
from pathlib import Path

import numpy as np
from PIL import Image

FAILURES = Path(__file__).resolve().parent.parent / "build" / "picture-failures"


def difference(first, second):
    """The largest difference among each pixel's channels."""
    return np.abs(first.astype(int) - second).max(axis=-1)


def assert_same_picture(first, second, steps=0, share=1.0, mean=np.inf, name=""):
    """At least `share` of the pixels differ by at most `steps`, and the mean difference is at most `mean`."""
    assert first.std() > 5, "the picture is blank"
    gaps = difference(first, second)
    if (gaps <= steps).mean() >= share and gaps.mean() <= mean:
        return
    test = os.environ.get("PYTEST_CURRENT_TEST", "").rpartition("::")[2].removesuffix(" (call)")
    path = FAILURES / (re.sub(r"[^\w-]+", "-", f"{test} {name}").strip("-")[:150] + ".png")
    FAILURES.mkdir(parents=True, exist_ok=True)
    amplified = np.minimum(gaps * 8, 255)[..., None].repeat(3, axis=-1)
    Image.fromarray(np.hstack([first, second, amplified]).astype(np.uint8)).save(path)
    raise AssertionError(
        f"{(gaps > steps).mean():.2%} of pixels differ by more than {steps}, and the mean difference is "
        f"{gaps.mean():.2f}: see {path}"
    )
