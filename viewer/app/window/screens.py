"""The monitors. GLFW measures windows in screen coordinates, which on macOS and Wayland are larger than pixels."""

import sys
from typing import Any, NamedTuple

from viewer.app.window.library import glfw
from viewer.gl.gpu import Size

_SCREEN_SHARE = (0.95, 0.88)  # What a window may take of the screen, leaving room for its frame and a task bar.

Rect = tuple[int, int, int, int]
"""Left, top, width and height."""


class Screen(NamedTuple):
    monitor: Any
    rect: Rect
    """Its place on the desktop, and its video mode's size."""
    refresh_rate: int
    """0 if it is not known."""
    density: float
    """Pixels for each one of an ordinary screen."""

    @property
    def unit(self) -> float:
        """Pixels for each of its screen coordinates."""
        # Older releases of imgui-bundle bring GLFW 3.3, which cannot be asked.
        is_wayland = hasattr(glfw, "get_platform") and glfw.get_platform() == glfw.PLATFORM_WAYLAND
        return self.density if is_wayland or sys.platform == "darwin" else 1.0

    @property
    def pixels(self) -> Size:
        unit = self.unit if sys.platform == "darwin" else 1
        return round(self.rect[2] * unit), round(self.rect[3] * unit)


def screens() -> list[Screen]:
    """The primary one is first. There may be none, as while a laptop's lid is shut."""
    found = []
    for monitor in glfw.get_monitors():
        if mode := glfw.get_video_mode(monitor):
            rect = (*glfw.get_monitor_pos(monitor), mode.size.width, mode.size.height)
            found.append(Screen(monitor, rect, mode.refresh_rate, max(glfw.get_monitor_content_scale(monitor)[0], 1)))
    return found


def screen_under(window: Rect, among: list[Screen]) -> Screen | None:
    """The one that shows the most of a window."""

    def overlap(screen: Screen) -> int:
        across, down = (
            min(window[n] + window[n + 2], screen.rect[n] + screen.rect[n + 2]) - max(window[n], screen.rect[n])
            for n in (0, 1)
        )
        return max(across, 0) * max(down, 0)

    return max(among, key=overlap, default=None)


def fitted(size: Size, screen: Size, zoom: float = 1.0) -> Size:
    """A size times `zoom`, or less if the screen needs it. The shape is kept, and so the view is too."""
    if size[0] * zoom > screen[0] or size[1] * zoom > screen[1]:
        zoom = min(share * room / side for share, room, side in zip(_SCREEN_SHARE, screen, size, strict=True))
    return max(round(size[0] * zoom), 1), max(round(size[1] * zoom), 1)
