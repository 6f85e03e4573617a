"""The hidden names under which files are written, and the removal of those that a killed process has left.

A name says which process on which machine is writing it, so that a file still in use is never taken for a leftover.
"""

import os
import re
import secrets
import socket
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path

_NAME = re.compile(r"\..+\.(?P<machine>[0-9a-f]{8})-(?P<process>[0-9]{1,10})-[0-9a-f]{8}\.part")
_UNSIGNED_NAME = re.compile(r"\..+\.(png|npy|r16|raw|tiff?|glb|stl|csv|json|toml)\.[0-9a-f]{8}\.part")  # Release 1.0's.
_ABANDONED_SECONDS = 24 * 3600  # For a file whose writer cannot be asked after.


def part_name(path: Path) -> Path:
    return path.with_name(f".{path.name[:40]}.{_machine()}-{os.getpid()}-{secrets.token_hex(4)}.part")


def remove_leftovers(folder: Path) -> None:
    try:
        names = [name for name in os.listdir(folder) if name.endswith(".part")]
    except OSError:
        return
    for name in names:
        with suppress(OSError, OverflowError):
            if _is_leftover(folder / name):
                (folder / name).unlink()


def _is_leftover(path: Path) -> bool:
    signed = _NAME.fullmatch(path.name)
    if signed and signed["machine"] == _machine():
        return not _is_running(int(signed["process"]))
    is_ours = signed or _UNSIGNED_NAME.fullmatch(path.name)
    return bool(is_ours) and time.time() - path.stat().st_mtime > _ABANDONED_SECONDS


def _machine() -> str:
    """The same for processes that share their numbers. A container may have the host's name and numbers of its own."""
    numbering = ""
    with suppress(OSError):
        numbering = os.readlink("/proc/self/ns/pid")
    return f"{zlib.crc32(ascii((sys.platform, socket.gethostname(), numbering)).encode()):08x}"


if sys.platform == "win32":
    import ctypes

    _SYNCHRONIZE, _ERROR_INVALID_PARAMETER, _WAIT_OBJECT_0 = 0x100000, 87, 0

    def _is_running(process: int) -> bool:
        """Here os.kill would signal the process, and not just look for it."""
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.OpenProcess.restype = ctypes.c_void_p
        handle = ctypes.c_void_p(kernel.OpenProcess(_SYNCHRONIZE, False, process))
        if not handle:
            return ctypes.get_last_error() != _ERROR_INVALID_PARAMETER
        try:
            return kernel.WaitForSingleObject(handle, 0) != _WAIT_OBJECT_0
        finally:
            kernel.CloseHandle(handle)

else:

    def _is_running(process: int) -> bool:
        try:
            os.kill(process, 0)
        except OSError as error:
            return not isinstance(error, ProcessLookupError)
        return True
