"""The reference pictures by other routes: Mesa's Vulkan driver, and the code that we keep for real GPUs."""

import glob
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests import references

DRIVERS = {
    "zink": {"MESA_LOADER_DRIVER_OVERRIDE": "zink", "LIBGL_ALWAYS_SOFTWARE": "1"},
    "Some GPU": {"force_gl_renderer": "Some GPU", "LIBGL_ALWAYS_SOFTWARE": "1"},
}


@pytest.mark.parametrize("driver", DRIVERS)
def test_every_picture_is_its_reference(driver, tmp_path):
    if sys.platform != "linux":
        pytest.skip("only Mesa can stand in for another driver")
    if driver == "zink" and not glob.glob("/usr/share/vulkan/icd.d/lvp_icd*"):
        pytest.skip("mesa-vulkan-drivers is not installed")
    result = subprocess.run(
        [sys.executable, "-m", "tests.references", tmp_path], cwd=Path(__file__).parents[2],
        env=os.environ | DRIVERS[driver], capture_output=True, text=True,
    )  # fmt: skip
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith(driver)
    for name in references.CASES:
        references.assert_like_reference(references.load(tmp_path, name), name)
