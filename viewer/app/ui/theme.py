"""The overlay's colours and spacing."""

from imgui_bundle import ImVec2, ImVec4, imgui

ACCENT = ImVec4(1.0, 0.78, 0.38, 1.0)
ERROR = ImVec4(1.0, 0.56, 0.5, 1.0)
DIM = ImVec4(0.64, 0.69, 0.75, 1.0)
CHOSEN = ImVec4(0.22, 0.43, 0.62, 1.0)

FONT_SIZE = 15.0

_COLOURS = {
    (0.93, 0.94, 0.96, 1.0): ("text",),
    (0.64, 0.69, 0.75, 1.0): ("text_disabled",),
    (0.06, 0.075, 0.1, 0.92): ("window_bg",),
    (0.09, 0.11, 0.14, 0.98): ("popup_bg",),
    (1.0, 1.0, 1.0, 0.09): ("frame_bg", "button", "separator", "border"),
    (1.0, 1.0, 1.0, 0.17): ("frame_bg_hovered", "button_hovered", "header_hovered", "scrollbar_grab"),
    (1.0, 1.0, 1.0, 0.24): ("frame_bg_active", "button_active", "header_active"),
    (1.0, 1.0, 1.0, 0.05): ("header",),
    (0.26, 0.5, 0.72, 0.55): ("slider_grab",),  # Faint, so that a number can be read across it.
    (0.26, 0.5, 0.72, 0.85): ("slider_grab_active", "text_selected_bg"),
    (0.4, 0.68, 0.94, 1.0): ("check_mark",),
    (0.0, 0.0, 0.0, 0.0): ("scrollbar_bg",),
}


def apply(density: float) -> None:
    """Set the style for a screen with this many pixels to each ordinary one."""
    style = imgui.get_style()

    def pixels(x: float, y: float) -> ImVec2:
        return ImVec2(round(x * density), round(y * density))

    style.font_size_base, style.font_scale_dpi = FONT_SIZE, density
    style.window_padding, style.frame_padding = pixels(12, 9), pixels(7, 3)
    style.item_spacing, style.item_inner_spacing, style.cell_padding = pixels(6, 4), pixels(3, 3), pixels(6, 2)
    style.window_min_size = pixels(4, 4)
    style.window_rounding, style.popup_rounding = 7 * density, 5 * density
    style.frame_rounding = style.grab_rounding = 4 * density
    style.scrollbar_size, style.grab_min_size = 10 * density, 9 * density
    style.window_border_size = 0
    style.hover_flags_for_tooltip_mouse = imgui.HoveredFlags_.delay_normal | imgui.HoveredFlags_.allow_when_disabled
    for colour, names in _COLOURS.items():
        for name in names:
            style.set_color_(getattr(imgui.Col_, name), ImVec4(*colour))
