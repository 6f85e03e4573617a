import pytest

from tests.app.desktop import Desktop
from viewer.app.messages import Messages
from viewer.app.session import Session
from viewer.sources import open_scene


@pytest.fixture
def explore():
    """Starts a Session, with no window."""
    return lambda source="lander", **settings: Session(open_scene(source, **settings), Messages())


@pytest.fixture(scope="module")
def desktop():
    with Desktop() as desktop:
        yield desktop


@pytest.fixture
def launch(desktop, tmp_path):
    """Starts the real program in a real window, and checks afterwards that it wrote no traceback."""
    started = []

    def start(*arguments):
        started.append(desktop.launch(arguments, tmp_path / f"run-{len(started)}", tmp_path / "home"))
        started[-1].find_window()
        return started[-1]

    yield start
    for program in started:
        program.stop()
    assert not [program.errors for program in started if "Traceback" in program.errors]
