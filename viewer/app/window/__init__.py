"""The operating system's window, on moderngl-window's GLFW back end. Sizes are framebuffer pixels."""

import os
import sys
from collections import deque
from typing import Any

from viewer.app.window.events import KEY_NAMES, Listener
from viewer.app.window.library import glfw
from viewer.app.window.screens import Rect, Screen, fitted, screen_under, screens
from viewer.errors import UserError
from viewer.gl.context import GL_REMEDY
from viewer.gl.gpu import Size

_NAME = "terrain-viewer"
_NO_WINDOW = "`terrain-viewer render SOURCE` draws a picture without one."
_NEARLY_ALL = 0.95  # Of a screen's height. A Mac keeps the strip beside its camera for itself.


def _open() -> Any:
    """A hidden window with its context current, and vsync on."""
    from moderngl_window.context.glfw import Window as BackEnd

    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise UserError(f"there is no display: neither DISPLAY nor WAYLAND_DISPLAY is set.\n{_NO_WINDOW}")
    # GLFW also reports what is harmless, such as an empty clipboard. Its words are used only when a call has failed.
    complaints = deque(["no reason was given"], maxlen=1)
    glfw.set_error_callback(lambda _, text: complaints.append(" ".join(text.decode(errors="replace").split())[:200]))
    if not glfw.init():
        raise UserError(f"the display cannot be reached ({complaints[0]}).\n{_NO_WINDOW}")
    for hint in (glfw.X11_CLASS_NAME, glfw.X11_INSTANCE_NAME, glfw.WAYLAND_APP_ID):
        glfw.window_hint_string(hint, _NAME)
    try:
        return BackEnd(title=_NAME, visible=False, vsync=True)
    except (ValueError, RuntimeError) as error:
        reason = error if glfw.get_current_context() else complaints[0]
        raise UserError(f"no window with OpenGL 3.3 could be opened ({reason}).\n{GL_REMEDY}") from error


class Window:
    """The back end makes the window and its context. It would scale the size asked for by the screen's density, go
    full screen on the primary monitor only, and take events in the middle of a frame, so the rest is done here.
    """

    def __init__(self, size: Size, follow_dpi: bool, fullscreen: bool) -> None:
        """With `follow_dpi` the size is for a screen of ordinary density, and grows on a denser one."""
        self._back_end = _open()
        self.ctx, self._handle = self._back_end.ctx, self._back_end._window
        self._before_fullscreen: Rect | None = None
        self._screen, unit = self._find_screen(), 1.0
        if screen := self._screen:
            size, unit = fitted(size, screen.pixels, screen.density if follow_dpi else 1), screen.unit
        width, height = (max(round(side / unit), 1) for side in size)
        glfw.set_window_size(self._handle, width, height)
        if screen:  # It was placed for another size.
            left, top, room_across, room_down = glfw.get_monitor_workarea(screen.monitor)
            frame = glfw.get_window_frame_size(self._handle)
            glfw.set_window_pos(
                self._handle, left + max((room_across - width) // 2, 0), top + max((room_down - height) // 2, frame[1])
            )
        glfw.show_window(self._handle)
        self._listener = Listener(self._handle)
        self.events = self._listener.events
        if fullscreen:
            self.toggle_fullscreen()
        self.wait(0)

    @property
    def size(self) -> Size:
        return self._listener.pixels

    @property
    def density(self) -> float:
        """Pixels for each one of an ordinary screen."""
        return max(glfw.get_window_content_scale(self._handle)[0], 1.0)

    @property
    def refresh_seconds(self) -> float:
        """The time between its screen's refreshes, or 0 if that is not known."""
        return 1 / self._screen.refresh_rate if self._screen and self._screen.refresh_rate > 0 else 0.0

    @property
    def visible(self) -> bool:
        if self._listener.has_focus:  # Asking would wait for an X server.
            return True
        return bool(glfw.get_window_attrib(self._handle, glfw.VISIBLE)) and not glfw.get_window_attrib(
            self._handle, glfw.ICONIFIED
        )

    @property
    def is_fullscreen(self) -> bool:
        return bool(glfw.get_window_monitor(self._handle))

    @property
    def fills_screen(self) -> bool:
        """As after the green button of macOS, whose full screen GLFW can neither see nor leave."""
        width, height = self._listener.extent
        return bool(self._screen and width >= self._screen.rect[2] and height >= _NEARLY_ALL * self._screen.rect[3])

    @property
    def key_labels(self) -> dict[str, str]:
        """What each key of the main block types in the layout now in use."""
        printing = (code for code in KEY_NAMES if glfw.KEY_APOSTROPHE <= code <= glfw.KEY_WORLD_2)
        return {KEY_NAMES[code]: label.lower() for code in printing if (label := glfw.get_key_name(code, 0))}

    @property
    def clipboard(self) -> str:
        return (glfw.get_clipboard_string(None) or b"").decode(errors="replace")

    @clipboard.setter
    def clipboard(self, text: str) -> None:
        glfw.set_clipboard_string(None, text)

    def set_title(self, title: str) -> None:
        if title != self._back_end.title:
            self._back_end.title = title

    def toggle_fullscreen(self) -> None:
        """It fills the screen that it is on, in that screen's present video mode."""
        if self.is_fullscreen and self._before_fullscreen:
            glfw.set_window_monitor(self._handle, None, *self._before_fullscreen, glfw.DONT_CARE)
        elif screen := self._find_screen():
            self._before_fullscreen = self._rect()
            # On a lone screen it must get out of the way when it loses the focus. On one of several it can stay.
            glfw.set_window_attrib(self._handle, glfw.AUTO_ICONIFY, len(screens()) == 1)
            glfw.set_window_monitor(self._handle, screen.monitor, 0, 0, *screen.rect[2:], screen.refresh_rate)
        glfw.swap_interval(1)  # Some drivers forget it.
        self._listener.measure(self._handle)

    def wait(self, seconds: float) -> None:
        """Collect events, sleeping for up to this long if there are none."""
        try:
            if seconds:
                glfw.wait_events_timeout(seconds)
            else:
                glfw.poll_events()
        except UnicodeDecodeError:  # The `glfw` package decodes a dropped file's name strictly.
            self._listener.post("refused", "that file's name is not valid Unicode. Rename the file.")
        if self._listener.has_moved:
            self._screen, self._listener.has_moved = self._find_screen(), False

    def flip(self) -> None:
        glfw.swap_buffers(self._handle)

    def close(self) -> None:
        self._back_end.destroy()

    def _rect(self) -> Rect:
        return (*glfw.get_window_pos(self._handle), *glfw.get_window_size(self._handle))

    def _find_screen(self) -> Screen | None:
        return screen_under(self._rect(), screens())
