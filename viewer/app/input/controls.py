"""Sends each of the window's events to the overlay or to the session."""

import math
from collections import deque
from collections.abc import Callable, Mapping

from viewer.app.input.keys import ACTIONS, Keyboard
from viewer.app.session import Session
from viewer.app.ui.overlay import Overlay
from viewer.app.window import Event

_LEFT_BUTTON = 1
_CLICK_PIXELS = 4  # A press that moves less than this is a click, not a drag.
_WHILE_TYPING = ("F1", "F11", "F12")


class Controls:
    def __init__(self, session: Session, overlay: Overlay, actions: Mapping[str, Callable[[], None]]) -> None:
        """`actions` has those that need the window: screenshot, fullscreen and quit."""
        self.keyboard = Keyboard()
        self.needs_redraw = False
        self._session, self._overlay = session, overlay
        self._actions = {**session.actions, **overlay.actions, **actions}
        self._actions["escape"] = self._escape
        self._pointer = (0.0, 0.0)
        self._pressed_at: tuple[float, float] | None = None
        self._dragging = self._fullscreen_due = False

    def handle(self, events: deque[Event]) -> None:
        """Events wait while the overlay digests one, since that may decide where the next belongs."""
        while events and not self._overlay.gui.busy:
            kind, values = events.popleft()
            with self._session.messages.reporting():
                getattr(self, kind)(*values)
            self.needs_redraw |= kind != "pointer" or self._overlay.show_panel or self._overlay.show_help

    def key_down(self, key: str, is_shortcut: bool) -> None:
        gui = self._overlay.gui
        gui.key(key, True)
        if is_shortcut or (gui.typing and key not in _WHILE_TYPING):
            self.keyboard.ignore(key)
        elif (action := self.keyboard.press(key)) == "fullscreen":
            self._fullscreen_due = True
        elif action:
            self._actions[action]()

    def key_up(self, key: str) -> None:
        self._overlay.gui.key(key, False)
        self.keyboard.release(key)
        # On release, because the switch loses track of held keys, and the key's repeats would switch back.
        if ACTIONS.get(key) == "fullscreen" and self._fullscreen_due:
            self._fullscreen_due = False
            self._actions["fullscreen"]()

    def text(self, text: str) -> None:
        self._overlay.gui.text(text)

    def pointer(self, column: float, row: float) -> None:
        before, self._pointer = self._pointer, (column, row)
        if self._pressed_at is None:
            self._overlay.gui.pointer(column, row)
        elif self._dragging:
            self._session.drag(column - before[0], row - before[1])
        elif math.dist(self._pressed_at, self._pointer) >= _CLICK_PIXELS:
            self._dragging = True
            self._session.drag(column - self._pressed_at[0], row - self._pressed_at[1])

    def button_down(self, button: int) -> None:
        overlay = self._overlay
        on_overlay = self._pressed_at is None and overlay.covers(*self._pointer)
        if button == _LEFT_BUTTON and (on_overlay or overlay.gui.typing):  # A click elsewhere ends the typing.
            overlay.gui.button(True)
        if not on_overlay and self._pressed_at is None:
            self._pressed_at, self._dragging = self._pointer, False

    def button_up(self, button: int) -> None:
        if button == _LEFT_BUTTON:
            self._overlay.gui.button(False)
        clicked, self._pressed_at = self._pressed_at is not None and not self._dragging, None
        if clicked and button == _LEFT_BUTTON:
            self._session.click(*self._pointer)

    def scroll(self, notches: float) -> None:
        if self._overlay.covers(*self._pointer):
            self._overlay.gui.scroll(notches)
        elif notches:
            self._session.scroll(notches, *self._pointer)

    def dropped(self, paths: list[str]) -> None:
        if paths:
            self._session.open(paths[0])

    def focus_lost(self) -> None:
        self.keyboard.release_all()
        self._overlay.gui.release_all()
        self._pressed_at, self._fullscreen_due = None, False

    def exposed(self) -> None:
        """Like any event, this leads to a redraw."""

    def close(self) -> None:
        self._actions["quit"]()

    def _escape(self) -> None:
        overlay, session = self._overlay, self._session
        if self._pressed_at is not None:
            self._pressed_at = None
        elif overlay.menu_open:
            overlay.close_menu()
        elif overlay.show_help or overlay.show_panel:
            self._actions["help" if overlay.show_help else "panel"]()
        elif session.on_map and session.before_map:
            self._actions["map"]()
        else:
            self._actions["quit"]()
