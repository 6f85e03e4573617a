"""However the program is ended, or its terminal lost, it leaves whole files and nothing else."""

import os
import signal
import subprocess
import sys
import time

import pytest

from viewer.cli.signals import Terminated, unwinding_on_signals
from viewer.formats.atomic import replacing, write_new

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")
PROGRAM = (sys.executable, "-m", "viewer")


@pytest.fixture
def start_export(tmp_path):
    """Starts an export of some minutes, and returns once it is writing."""
    started = []

    def start(prefix=(), **options):
        command = [
            *prefix,
            *PROGRAM,
            "export",
            "lander",
            "-o",
            "big.png",
            "--samples",
            "60000x60000",
            "--range",
            "-5,5",
        ]
        started.append(process := subprocess.Popen(command, cwd=tmp_path, **options))
        while len(list(tmp_path.glob(".*.part"))) < 2:
            assert process.poll() is None
            time.sleep(0.01)
        return process

    yield start
    for process in started:
        process.kill()
        process.wait()


@posix_only
def test_closing_the_terminal_leaves_nothing(start_export, tmp_path):
    terminal, line = os.openpty()
    take_terminal = "import os, sys; os.login_tty(0); os.execv(sys.argv[1], sys.argv[1:])"
    process = start_export((sys.executable, "-c", take_terminal), stdin=line)
    os.close(line)
    os.close(terminal)
    assert process.wait(60) == 128 + signal.SIGHUP
    assert not list(tmp_path.iterdir())


@posix_only
def test_kill_leaves_the_older_file(start_export, tmp_path):
    (tmp_path / "big.png").write_bytes(b"older")
    process = start_export()
    process.terminate()
    assert process.wait(60) == 128 + signal.SIGTERM
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"older"]


def test_the_next_write_removes_what_a_killed_process_left_but_not_what_is_being_written(start_export, tmp_path):
    process = start_export()
    parts = set(tmp_path.iterdir())
    with replacing(tmp_path / "a") as own:
        write_new(tmp_path / "b", b"b")
        assert set(tmp_path.glob(".*")) == {*parts, own}
    process.kill()
    process.wait()
    write_new(tmp_path / "c", b"c")
    assert sorted(os.listdir(tmp_path)) == ["a", "b", "c"]


def test_parts_from_other_machines_and_releases_are_given_a_day(tmp_path):
    ours = [".a.png.0123abcd.part", ".a.png.00000000-999999999-0123abcd.part"]
    others = [".film.mkv.0123abcd.part", "a.png.part"]
    for hours, kept in ((23, ours + others), (25, others)):
        for name in ours + others:
            (tmp_path / name).touch()
            os.utime(tmp_path / name, (time.time() - hours * 3600,) * 2)
        write_new(tmp_path / "new", b"")
        assert {path.name for path in tmp_path.glob("*.part")} == set(kept)


def test_a_second_signal_does_not_cut_the_tidying_short():
    tidied = False
    with pytest.raises(Terminated), unwinding_on_signals():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(signal.SIGTERM)
            tidied = True
    assert tidied
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_within_a_callback_from_c_is_not_lost(number):
    import ctypes

    with pytest.raises(KeyboardInterrupt), unwinding_on_signals():
        ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(number))()
        for _ in range(1000):
            time.sleep(0.01)


@posix_only
def test_nohup_is_respected():
    usual = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        with unwinding_on_signals():
            assert signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    finally:
        signal.signal(signal.SIGHUP, usual)


@pytest.fixture
def dead_end():
    """A stream whose reader has gone."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w", buffering=1) as stream:
        yield stream


def test_an_export_outlives_its_progress_bar(cli, dead_end, tmp_path, monkeypatch):
    monkeypatch.setattr("viewer.progress._QUIET_SECONDS", -1)
    for name, stream in (("gone.npy", dead_end), ("closed.npy", None)):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            assert cli("export", "lander", "-o", tmp_path / name, "--samples", "4x4")[0] == 0
            assert cli("export", "nowhere", "-o", tmp_path / name)[:2] == (2, "")
        assert (tmp_path / name).is_file()


def test_output_that_nobody_reads_ends_the_program_quietly(cli, dead_end, monkeypatch):
    for stream, status in ((dead_end, 141), (None, 0)):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            assert cli("info", "lander") == (status, "", "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_to_a_full_disk_is_an_error(refused, monkeypatch):
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert "cannot write the output" in refused("info", "lander")
