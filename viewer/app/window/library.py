"""Loads GLFW, taking care that the process has one copy of it where two would clash.

imgui-bundle links to a copy of its own. Linux and Windows would hand it any other of that name which was loaded first,
and macOS would find each of GLFW's classes twice. So the `glfw` package is pointed at that copy, as imgui-bundle itself
does. It has no Wayland, so there it is loaded first and left idle.
"""

import ctypes
import os
import sys

from viewer.packages import shipped

_NAME = {"darwin": "libglfw.3.dylib", "win32": "glfw3.dll"}.get(sys.platform, "libglfw.so.3")


def _wants_wayland() -> bool:
    """XWayland comes first, because Wayland does not tell a window where it is, or that it is minimised."""
    if variant := os.environ.get("PYGLFW_LIBRARY_VARIANT"):
        return sys.platform == "linux" and variant.lower() == "wayland"
    return sys.platform == "linux" and not os.environ.get("DISPLAY") and bool(os.environ.get("WAYLAND_DISPLAY"))


def _choose() -> None:
    chosen = imguis = shipped("imgui_bundle", _NAME)
    if _wants_wayland():
        if imguis:
            ctypes.CDLL(str(imguis))
        chosen = shipped("glfw", "wayland/libglfw.so")
    if chosen:
        os.environ.setdefault("PYGLFW_LIBRARY", str(chosen))


_choose()

import glfw  # noqa: E402

__all__ = ["glfw"]
