"""The loop: take events, let time pass, and draw only if something has changed."""

import math
import time
from dataclasses import replace
from pathlib import Path

from viewer.app.saving import Saver
from viewer.app.session import Session
from viewer.app.window import Window
from viewer.app.window.presenter import Presenter
from viewer.gl.gpu import Gpu
from viewer.scene import Scene

_LONGEST_FRAME = 0.25  # A longer pause, such as a shader's compilation, does not throw the camera forward.
_STILL_SECONDS = 0.2  # After this long without change, the picture is drawn again at full resolution.
_AWAKE_SECONDS = 0.7  # The overlay is redrawn for this long after input, which is time for a tooltip to appear.
_IDLE_SECONDS = 0.25


class Application:
    def __init__(self, window: Window, session: Session, folder: Path) -> None:
        self._window, self._session = window, session
        self._saver = saver = Saver(folder, session.messages)
        self._presenter = presenter = Presenter(Gpu(window.ctx))
        self._shortest_frame = 1 / 60 if presenter.gpu.is_software else 1 / 250  # For where there is no vsync.
        self._running = True
        self._fit_scene()
        self._shown = session.scene
        presenter.show_still(session.scene, window.ctx.screen)
        window.flip()

        # Dear ImGui takes a while to load, so the first picture does not wait for it.
        from viewer.app.input.controls import Controls
        from viewer.app.ui.overlay import Overlay

        actions = {
            "screenshot": lambda: saver.screenshot(presenter.renderer, presenter.as_drawn(session.scene)),
            "save_scene": lambda: saver.scene_file(session.scene),
            "export": lambda: saver.height_map(session.scene),
            "fullscreen": window.toggle_fullscreen,
            "quit": self._quit,
        }
        self._overlay = Overlay(window, session, presenter, actions)
        self._controls = Controls(session, self._overlay, actions)
        self._changed_at = -math.inf
        self._awake_until = time.perf_counter() + _AWAKE_SECONDS

    def run(self) -> None:
        window, session, controls = self._window, self._session, self._controls
        last, moved, drew, working = time.perf_counter(), False, True, 0.0
        while self._running:
            window.wait(0 if drew or window.events else 0.02 if self._saver.busy else _IDLE_SECONDS)
            now = time.perf_counter()
            interval, last = now - last, now
            self._fit_scene()
            controls.handle(window.events)
            self._saver.poll()
            if not window.visible:
                self._overlay.gui.skip_frame()
                moved = drew = False
                continue
            with session.messages.reporting():
                # Time asleep is not time spent moving.
                session.advance(controls.keyboard.intent(), min(interval, _LONGEST_FRAME) if drew else 1 / 60)
            moving = session.scene is not self._shown
            if moving and moved:
                self._presenter.record(session.scene, interval, working)
            moved, drew = moving, self._draw(now)
            if drew:
                working = time.perf_counter() - now
                time.sleep(max((self._shortest_frame if moving else 1 / 60) - working, 0))
        self._saver.finish()

    def _draw(self, now: float) -> bool:
        """Returns False if the window has nothing to do until the next event."""
        session, screen = self._session, self._window.ctx.screen
        if session.scene is not self._shown:
            self._changed_at = now
        if self._controls.needs_redraw:
            self._controls.needs_redraw, self._awake_until = False, now + _AWAKE_SECONDS
        still = now - self._changed_at > _STILL_SECONDS
        if still and self._presenter.is_still and now > self._awake_until and not self._overlay.is_stale():
            return False
        self._fit_scene()
        scene, session.scene = session.scene, self._shown  # Should it fail to draw, the last good scene stays.
        with session.messages.reporting():
            (self._presenter.show_still if still else self._presenter.show_moving)(scene, screen)
            session.scene = self._shown = scene
        self._overlay.draw(screen)
        self._window.flip()
        self._window.set_title(_title(self._shown))
        return True

    def _fit_scene(self) -> None:
        width, height = size = self._window.size
        scene = self._session.scene
        if size != (scene.width, scene.height):
            self._session.scene = replace(scene, width=width, height=height)
        self._window.ctx.screen.viewport = (0, 0, width, height)

    def _quit(self) -> None:
        self._running = False


def _title(scene: Scene) -> str:
    look = ", classic" if scene.look == "classic" else ""
    return f"terrain-viewer: {scene.world}, {scene.renderer}{look}"
