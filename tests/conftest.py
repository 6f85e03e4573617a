"""Fixtures for all tests. They run on real OpenGL, held to the version that macOS offers."""

import os
import signal
from pathlib import Path

os.environ.setdefault("MESA_GL_VERSION_OVERRIDE", "3.3")
os.environ.setdefault("MESA_GLSL_VERSION_OVERRIDE", "330")

import numpy as np
import pytest
from hypothesis import settings

from viewer.cli import main
from viewer.output.stills import headless_renderer

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background jobs start with it ignored.

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI nothing that a test needs may be missing, so a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def floating_point_errors_raise():
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of reference values and elevation files, which is not part of the project."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("the reference data is not in ../shared")
    return SHARED


@pytest.fixture
def renderer():
    with headless_renderer() as renderer:
        yield renderer
        assert renderer.gpu.ctx.error == "GL_NO_ERROR"


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process, and returns (status, stdout, stderr)."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run


@pytest.fixture
def refused(cli):
    """Runs a command that must fail as a user's mistake does, and returns its message."""

    def run(*arguments):
        status, _, error = cli(*arguments)
        assert status == 2
        assert 1 <= len(error.splitlines()) <= 2, error
        return error

    return run
