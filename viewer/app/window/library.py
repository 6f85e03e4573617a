"""Loads GLFW, taking care that the process has one copy of it where two would clash.

imgui-bundle links to a copy of its own. Linux and Windows would hand it any other of that name which was loaded first,
and macOS would find each of GLFW's classes twice. So the `glfw` package is pointed at that copy, as imgui-bundle itself
does. It has no Wayland, so there it is loaded first and left idle.
"""

import ctypes
import os
import sys
from importlib.util import find_spec
from pathlib import Path

_NAME = {"darwin": "libglfw.3.dylib", "win32": "glfw3.dll"}.get(sys.platform, "libglfw.so.3")


def _shipped(package: str, name: str) -> str | None:
    """A file in a package's folder. The package is not imported, which for imgui-bundle is slow."""
    spec = find_spec(package)
    path = Path(spec.origin).parent / name if spec and spec.origin else None
    return str(path) if path and path.is_file() else None


def _wants_wayland() -> bool:
    """XWayland comes first, because Wayland does not tell a window where it is, or that it is minimised."""
    if variant := os.environ.get("PYGLFW_LIBRARY_VARIANT"):
        return sys.platform == "linux" and variant.lower() == "wayland"
    return sys.platform == "linux" and not os.environ.get("DISPLAY") and bool(os.environ.get("WAYLAND_DISPLAY"))


def _choose() -> None:
    chosen = imguis = _shipped("imgui_bundle", _NAME)
    if _wants_wayland():
        if imguis:
            ctypes.CDLL(imguis)
        chosen = _shipped("glfw", "wayland/libglfw.so")
    if chosen:
        os.environ.setdefault("PYGLFW_LIBRARY", chosen)


_choose()

import glfw  # noqa: E402

__all__ = ["glfw"]
