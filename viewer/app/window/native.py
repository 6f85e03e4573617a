"""Opens a moderngl-window window on pyglet. Importing this needs the GL library, and using it a display."""

import sys
from typing import Any

import pyglet

pyglet.options.shadow_window = False  # It would cost a second context, and fail on import with no display.
pyglet.options["dpi_scaling"] = "platform"

from moderngl_window.context.pyglet import window as backend  # noqa: E402


class _DropTarget(backend.PygletWrapper):
    """Takes dropped files on macOS too, where moderngl-window turns them off, and mends pyglet 2.1's drops on X11."""

    _xdnd_format: Any

    def __init__(self, **settings: Any) -> None:
        super().__init__(**{**settings, "file_drops": True})

    def _event_drag_enter(self, event: Any) -> None:
        """pyglet crashes when the other program offers three types or fewer, which then come in the message itself."""
        source, flags, *types = event.xclient.data.l
        if flags & 1:
            super()._event_drag_enter(event)  # type: ignore[misc]
        else:
            files = self._xdnd_atoms["text/uri-list"]  # type: ignore[attr-defined]
            self._xdnd_source, self._xdnd_version = source, flags >> 24
            self._xdnd_format = files if files in types else None

    def _event_drag_drop(self, event: Any) -> None:
        """It also crashes when what is dropped is not a file."""
        if self._xdnd_format:
            super()._event_drag_drop(event)  # type: ignore[misc]


def screen_size_and_density() -> tuple[tuple[int, int], float]:
    """The size is in pixels."""
    screen = pyglet.display.get_display().get_default_screen()
    return (round(screen.width * _unit()), round(screen.height * _unit())), screen.get_scale()


def open_window(width: int, height: int) -> backend.Window:
    """A window whose framebuffer has this size. Left without an aspect ratio, it does not letterbox."""
    backend.PygletWrapper = _DropTarget  # type: ignore[misc]
    return backend.Window(
        title="terrain-viewer", size=(max(round(width / _unit()), 1), max(round(height / _unit()), 1))
    )


def _unit() -> float:
    """Pixels to the unit that windows are measured in. Only macOS has a larger one."""
    return pyglet.display.get_display().get_default_screen().get_scale() if sys.platform == "darwin" else 1.0
