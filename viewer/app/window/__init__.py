"""The operating system's window and its events. Positions and sizes are framebuffer pixels, from the top left."""

import os
import sys
import time
from collections import deque
from typing import Any, NamedTuple

from viewer.errors import UserError
from viewer.gl.context import GL_REMEDY
from viewer.gl.gpu import Size

_NO_WINDOW = "`terrain-viewer render SOURCE` draws a picture without one."
_SCREEN_SHARE = (0.95, 0.88)  # What a window may take of the screen, leaving room for its frame and a task bar.


class Event(NamedTuple):
    kind: str
    """The name of the method of `Controls` that takes it."""
    values: tuple[Any, ...] = ()


def fitted(size: Size, screen: Size, zoom: float = 1.0) -> Size:
    """A size times `zoom`, or less if the screen needs it. The shape is kept, and so the view is too."""
    if size[0] * zoom > screen[0] or size[1] * zoom > screen[1]:
        zoom = min(share * room / side for share, room, side in zip(_SCREEN_SHARE, screen, size, strict=True))
    return max(round(size[0] * zoom), 1), max(round(size[1] * zoom), 1)


class Window:
    """Events are only queued here, so that none is acted on in the middle of a frame."""

    def __init__(self, size: Size, follow_dpi: bool, fullscreen: bool) -> None:
        """With `follow_dpi` the size is for a screen of ordinary density, and grows on a denser one."""
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise UserError(
                f"there is no display: DISPLAY is not set. Start it from an X11 or XWayland desktop.\n{_NO_WINDOW}"
            )
        try:
            from viewer.app.window import native

            screen, density = native.screen_size_and_density()
            self._window = native.open_window(*fitted(size, screen, max(density, 1) if follow_dpi else 1))
        except Exception as error:  # pyglet and moderngl raise many kinds, with no base in common.
            if type(error).__name__ == "NoSuchDisplayException":
                raise UserError(f"the display cannot be reached. Check DISPLAY.\n{_NO_WINDOW}") from error
            reason = " ".join(str(error).split())[:200] or type(error).__name__
            raise UserError(f"no window with OpenGL 3.3 could be opened ({reason}).\n{GL_REMEDY}") from error
        self.ctx = self._window.ctx
        self.events: deque[Event] = deque()
        self.visible = True
        self._native = self._window._window
        self._listen()
        if fullscreen:  # moderngl-window cannot start in full screen, but it can switch to it.
            self.toggle_fullscreen()

    @property
    def size(self) -> Size:
        width, height = self._native.get_framebuffer_size()
        return max(width, 1), max(height, 1)

    @property
    def density(self) -> float:
        """Pixels for each one of an ordinary screen."""
        return max(self._native.scale, 1.0)

    @property
    def clipboard(self) -> str:
        return self._native.get_clipboard_text()

    @clipboard.setter
    def clipboard(self, text: str) -> None:
        self._native.set_clipboard_text(text)

    def set_title(self, title: str) -> None:
        if title != self._window.title:
            self._window.title = title

    def toggle_fullscreen(self) -> None:
        self._window.fullscreen = not self._window.fullscreen
        self.events.append(Event("focus_lost"))  # On X11 this is a new window, and releases go to the old one.

    def wait(self, seconds: float) -> None:
        """Collect events, sleeping for up to this long if there are none."""
        import pyglet

        if sys.platform == "linux":  # There dispatch_events misses dropped files, and puts keys ahead of clicks.
            pyglet.app.platform_event_loop.step(seconds)
            self._native.dispatch_pending_events()
        else:
            time.sleep(min(seconds, 0.02))
            self._native.dispatch_events()
        # pyglet hides repeats with this set, where a key whose release was lost would stay and be ignored.
        getattr(self._native, "pressed_keys", set()).clear()

    def flip(self) -> None:
        self._native.flip()

    def close(self) -> None:
        self._window.close()

    def _listen(self) -> None:
        """Take events ahead of moderngl-window, which acts on Esc and F11 itself and does not pass on focus."""
        from pyglet.window import key

        def post(kind: str, *values: Any) -> bool:
            self.events.append(Event(kind, values))
            return True

        def point(x: float, y: float) -> bool:
            return post("pointer", x, self.size[1] - y)

        def show(visible: bool) -> bool:
            self.visible = visible
            return post("exposed" if visible else "focus_lost")

        shortcut = key.MOD_CTRL | key.MOD_ALT | key.MOD_COMMAND | key.MOD_WINDOWS | key.MOD_OPTION
        self._native.push_handlers(
            on_key_press=lambda symbol, held: post("key_down", key.symbol_string(symbol), bool(held & shortcut)),
            on_key_release=lambda symbol, _: post("key_up", key.symbol_string(symbol)),
            on_text=lambda text: post("text", text),
            on_mouse_motion=lambda x, y, *_: point(x, y),
            on_mouse_drag=lambda x, y, *_: point(x, y),
            on_mouse_press=lambda x, y, button, _: point(x, y) and post("button_down", button),
            on_mouse_release=lambda x, y, button, _: point(x, y) and post("button_up", button),
            on_mouse_scroll=lambda x, y, _, notches: point(x, y) and post("scroll", notches),
            on_file_drop=lambda _x, _y, paths: post("dropped", paths),
            on_deactivate=lambda: post("focus_lost"),
            on_resize=lambda *_: post("exposed"),
            on_expose=lambda: post("exposed"),
            on_show=lambda: show(True),
            on_hide=lambda: show(False),
            on_close=lambda: post("close"),
        )
