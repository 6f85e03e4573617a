"""GLFW's callbacks, turned into a queue. Positions are framebuffer pixels from the top left."""

from collections import deque
from typing import Any, NamedTuple

from viewer.app.window.library import glfw

KEY_NAMES = {
    code: name.removeprefix("KEY_")
    for name, code in vars(glfw).items()
    if name.startswith("KEY_") and name not in ("KEY_UNKNOWN", "KEY_LAST")
}
"""GLFW names a key after what lies in its place on a US keyboard."""

_MODIFIERS = {"SHIFT": glfw.MOD_SHIFT, "CONTROL": glfw.MOD_CONTROL, "ALT": glfw.MOD_ALT, "SUPER": glfw.MOD_SUPER}
_BUTTONS = ("left", "right", "middle", "back", "forward")


class Event(NamedTuple):
    kind: str
    """The name of the method of `Controls` that takes it."""
    values: tuple[Any, ...] = ()


class Listener:
    """It takes the place of moderngl-window's callbacks, which act on Esc and F11 themselves and miss several events.

    Events are only queued, so that none is acted on in the middle of a frame.
    """

    def __init__(self, window: Any) -> None:
        self.events: deque[Event] = deque()
        self.has_focus = bool(glfw.get_window_attrib(window, glfw.FOCUSED))
        self.pixels = self.extent = (1, 1)
        """The framebuffer's size, and the window's in screen coordinates. Minimising leaves them as they were."""
        self.has_moved = True
        """Set whenever the window may have come onto another screen."""
        self._modifiers: frozenset[str] = frozenset()
        self.measure(window)
        glfw.set_key_callback(window, self._key)
        glfw.set_char_callback(window, lambda _, code: self.post("text", chr(code)))
        glfw.set_cursor_pos_callback(window, self._pointer)
        glfw.set_cursor_enter_callback(window, self._crossing)
        glfw.set_mouse_button_callback(window, self._button)
        glfw.set_scroll_callback(window, self._scroll)
        glfw.set_drop_callback(window, lambda _, paths: self.post("dropped", paths))
        glfw.set_window_focus_callback(window, self._focus)
        glfw.set_window_close_callback(window, lambda _: self.post("close"))  # Cmd+Q comes here too.
        glfw.set_window_refresh_callback(window, lambda _: self.post("exposed"))
        glfw.set_window_iconify_callback(window, lambda *_: self.post("exposed"))
        glfw.set_window_size_callback(window, self.measure)
        glfw.set_framebuffer_size_callback(window, self.measure)
        glfw.set_window_content_scale_callback(window, self.measure)
        glfw.set_window_pos_callback(window, lambda *_: setattr(self, "has_moved", True))

    def post(self, kind: str, *values: Any) -> None:
        self.events.append(Event(kind, values))

    def measure(self, window: Any, *_: Any) -> None:
        pixels, extent = glfw.get_framebuffer_size(window), glfw.get_window_size(window)
        if min(*pixels, *extent) > 0:
            self.pixels, self.extent, self.has_moved = pixels, extent, True
            self.post("exposed")

    def _hold(self, bits: int) -> None:
        held = frozenset(name for name, bit in _MODIFIERS.items() if bits & bit)
        if held != self._modifiers:
            self._modifiers = held
            self.post("modifiers", held)

    def _key(self, _: Any, code: int, _scancode: int, action: int, bits: int) -> None:
        if action == glfw.REPEAT or code not in KEY_NAMES:
            return
        name, is_down = KEY_NAMES[code], action == glfw.PRESS
        own_bit = _MODIFIERS.get(name.partition("_")[2], 0)  # X11 gives the modifiers as they were before the event.
        self._hold(bits | own_bit if is_down else bits & ~own_bit)
        self.post("key_down" if is_down else "key_up", name)

    def _pointer(self, _: Any, x: float, y: float) -> None:
        self.post("pointer", x * self.pixels[0] / self.extent[0], y * self.pixels[1] / self.extent[1])

    def _crossing(self, _: Any, is_inside: int) -> None:
        if not is_inside:
            self.post("pointer_left")

    def _button(self, _: Any, button: int, action: int, bits: int) -> None:
        if button < len(_BUTTONS):
            self._hold(bits)
            self.post("button_down" if action == glfw.PRESS else "button_up", _BUTTONS[button])

    def _scroll(self, _: Any, _across: float, notches: float) -> None:
        self.post("scroll", notches)

    def _focus(self, _: Any, has_focus: int) -> None:
        self.has_focus = bool(has_focus)
        self._hold(0)
        self.post("exposed" if has_focus else "focus_lost")
