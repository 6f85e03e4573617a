"""What is drawn over the picture: the status line, messages, the help and the control panel."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

import moderngl
from imgui_bundle import ImVec2, imgui

from viewer.app.flight import mining
from viewer.app.input.keys import BINDINGS
from viewer.app.messages import Message
from viewer.app.session import Session
from viewer.app.ui import theme
from viewer.app.ui.gui import Gui
from viewer.app.ui.panel import Action, Panel
from viewer.app.ui.widgets import label
from viewer.app.window import Window
from viewer.app.window.presenter import Presenter
from viewer.render.quality import tier_of
from viewer.scene import world_of
from viewer.worlds import BUILT_IN

PANEL_WIDTH = 340
"""In pixels of an ordinary screen, as is the margin."""
MARGIN = 8

_FLAGS = imgui.WindowFlags_
_BOX = _FLAGS.no_title_bar | _FLAGS.no_resize | _FLAGS.no_move | _FLAGS.always_auto_resize | _FLAGS.no_nav
_PASSIVE = _BOX | _FLAGS.no_inputs | _FLAGS.no_scrollbar | _FLAGS.no_focus_on_appearing
_HELP_COLUMNS = (("Move", "Picture", "Map"), ("World", "Window"))
_HELP_EMS = 42  # The width of those columns side by side.
_SEPARATOR = "  \N{MIDDLE DOT}  "


class Overlay:
    def __init__(self, window: Window, session: Session, presenter: Presenter, actions: Mapping[str, Action]) -> None:
        self.gui = Gui(presenter.gpu, window)
        theme.load_font()
        self.show_panel = self.show_help = False
        self.show_status = True
        self.actions: dict[str, Action] = {
            name: partial(self._toggle, f"show_{name}") for name in ("panel", "help", "status")
        }
        self._window, self._session, self._presenter = window, session, presenter
        self._panel = Panel(session, actions)
        self._density = 0.0
        self._boxes: list[tuple[float, float, float, float]] = []
        self.menu_open = False
        self._messages: list[Message] = []
        self._status_text = ""
        self._unsettled = 0

    def _toggle(self, name: str) -> None:
        setattr(self, name, not getattr(self, name))
        self.gui.expect_change()

    def close_menu(self) -> None:
        imgui.internal.close_popups_except_modals()
        self.gui.expect_change()

    def covers(self, column: float, row: float) -> bool:
        """Whether a click here is the overlay's."""
        return self.menu_open or any(x <= column < x + w and y <= row < y + h for x, y, w, h in self._boxes)

    @property
    def is_open(self) -> bool:
        return self.show_panel or self.show_help

    def is_stale(self) -> bool:
        """Whether it must be drawn again, although the scene has not changed."""
        has_news = self._messages != self._session.messages.current() or self._status_text != self._status()
        return self.gui.busy or self._unsettled > 0 or has_news

    def draw(self, screen: moderngl.Framebuffer) -> None:
        """Draw over the picture, and then do whatever was asked of the panel."""
        if self._density != self._window.density:
            self._density = self._window.density
            theme.apply(self._density)
        width, height = screen.viewport[2:]
        margin, panel_width = MARGIN * self._density, PANEL_WIDTH * self._density
        room = ImVec2(max(width - 2 * margin, 1), max(height - 2 * margin, 1))
        free = max(width - panel_width - margin, width / 2) if self.show_panel else width
        messages = self._session.messages.current()
        # ImGui sizes a box from what it held in the frame before.
        status = self._status()
        has_news = messages != self._messages or status != self._status_text
        self._unsettled, self._status_text = 2 if has_news else max(self._unsettled - 1, 0), status
        self._messages, self._boxes, asked = messages, [], []

        self.gui.begin((width, height))
        if self.show_status:
            with self._box("status", (margin, margin), (0, 0), room, _PASSIVE, 0.62):
                label(status)
        if lines := [line for line in (*messages, *self._hints()) if self.show_status or line.is_error]:
            with self._box("messages", (free / 2, height - 3 * margin), (0.5, 1), room, _PASSIVE, 0.78):
                imgui.push_text_wrap_pos(max(min(free - 6 * margin, 50 * imgui.get_font_size()), 1))
                for line in lines:
                    label(line.text, theme.ERROR if line.is_error else None)
                imgui.pop_text_wrap_pos()
        if self.show_panel:
            imgui.set_next_window_size(ImVec2(min(panel_width, room.x), 0))
            with self._box("panel", (width - margin, margin), (1, 0), room, _BOX, 0.9):
                asked = self._panel.draw()
        if self.show_help:
            needed = _HELP_EMS * imgui.get_font_size()
            centre = ((free if free > needed else width) / 2, height / 2)
            with self._box("help", centre, (0.5, 0.5), room, _BOX, 0.94):
                _help(_HELP_COLUMNS if width > needed else [list(BINDINGS)])
        self.menu_open = self.show_panel and imgui.is_popup_open("", imgui.PopupFlags_.any_popup)
        self.gui.finish(screen)
        for action in asked:
            self._session.messages.forget_error()  # The user is trying again.
            with self._session.messages.reporting():
                action()

    @contextmanager
    def _box(
        self, name: str, place: tuple[float, float], pivot: tuple[float, float], room: ImVec2, flags: int, alpha: float
    ) -> Iterator[None]:
        imgui.set_next_window_pos(ImVec2(*place), imgui.Cond_.always, ImVec2(*pivot))
        imgui.set_next_window_size_constraints(ImVec2(0, 0), room)
        imgui.set_next_window_bg_alpha(alpha)
        imgui.begin(name, None, flags)
        yield
        if flags == _BOX:
            corner, size = imgui.get_window_pos(), imgui.get_window_size()
            self._boxes.append((corner.x, corner.y, size.x, size.y))
        imgui.end()

    def _status(self) -> str:
        session, scene, presenter = self._session, self._session.scene, self._presenter
        camera, (quality, scale) = scene.camera, presenter.sampling(scene)
        places = max(math.ceil(-math.log10(world_of(scene).metre)), 0)
        position = ", ".join(f"{value:z.{places}f}" for value in (camera.x, camera.y, camera.z))
        speed = f"{presenter.frame_rate:.0f} fps" + (f" at {scale:.0%}" if scale < 1 else "")
        parts = (
            scene.world + (f", seed {scene.seed}" if scene.world in BUILT_IN else ""),
            scene.renderer + (", classic" if scene.look == "classic" else ""),
            session.mode + (f", {session.weather.kind}" if session.weather.kind else ""),
            f"{position}  {round(camera.heading) % 360}\N{DEGREE SIGN}",
            (tier_of(scene) if presenter.is_finished else quality.tier).name.lower(),
            (f"still, was {speed}" if presenter.is_still else speed) if presenter.frame_rate else "",
            "" if self.show_panel else "F1 help",
        )
        return _SEPARATOR.join(filter(None, parts))

    def _hints(self) -> list[Message]:
        scene = self._session.scene
        if not scene.underground:
            return []
        under_shaft = mining.cell_at(scene)[1]
        text = "Press U to climb the shaft" if under_shaft else "Find a shaft and press U. M shows the map; F flies out"
        return [Message(text, False, "hint", 0)]


def _help(columns: Sequence[Sequence[str]]) -> None:
    for number, groups in enumerate(columns):
        if number:
            imgui.same_line(0, 2 * imgui.get_font_size())
        imgui.begin_group()
        for group in groups:
            label(group.upper(), theme.DIM)
            for binding in BINDINGS[group]:
                label(binding.label, theme.ACCENT)
                imgui.same_line(7.8 * imgui.get_font_size())
                label(binding.help)
            imgui.dummy(ImVec2(0, 0.3 * imgui.get_font_size()))
        imgui.end_group()
