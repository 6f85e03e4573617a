"""A control for any Param, chosen from its declaration. Text always goes to ImGui as text, never as a format."""

import math
from collections.abc import Sequence
from typing import Any

from imgui_bundle import ImVec2, ImVec4, imgui

from viewer.app.ui import theme
from viewer.params import Param, as_text

_LABEL_EMS = 7.8
_TOOLTIP_EMS = 20
_LONGEST_SLIDER = 1e5  # A wider linear range is of no use to the hand, and gets a text field.


def printable(text: str) -> str:
    """A file's name may hold bytes that are not Unicode, which ImGui would refuse."""
    return text.encode(errors="replace").decode()


def label(text: str, colour: ImVec4 | None = None) -> None:
    if colour is not None:
        imgui.push_style_color(imgui.Col_.text, colour)
    imgui.text_unformatted(printable(text))
    if colour is not None:
        imgui.pop_style_color()


def tooltip(text: str) -> None:
    """Explain the last item, when the pointer rests on it. If there is room, this goes beside the panel."""
    if imgui.is_any_item_active() or not imgui.is_item_hovered(imgui.HoveredFlags_.for_tooltip):
        return
    em, left, top = imgui.get_font_size(), imgui.get_window_pos().x, imgui.get_item_rect_min().y
    if left > (_TOOLTIP_EMS + 2) * em:
        lowness = top / imgui.get_io().display_size.y  # As a pivot, it keeps the whole box on the screen.
        imgui.set_next_window_pos(ImVec2(left - 0.4 * em, top), imgui.Cond_.always, ImVec2(1, lowness))
    if imgui.begin_tooltip():
        imgui.push_text_wrap_pos(_TOOLTIP_EMS * em)
        label(text)
        imgui.pop_text_wrap_pos()
        imgui.end_tooltip()


def start_row(name: str, help: str) -> None:
    """Write a name, and leave the rest of the line to the next item."""
    imgui.align_text_to_frame_padding()
    label(name.replace("_", " "), theme.DIM)
    tooltip(help)
    column = _LABEL_EMS * imgui.get_font_size()
    imgui.same_line(max(column, imgui.get_item_rect_size().x + 1.2 * imgui.get_font_size()))
    imgui.set_next_item_width(-1)


def buttons(names: Sequence[str], helps: Sequence[str], chosen: str | None = None) -> str | None:
    """Share what is left of the line among buttons. Returns the one that was clicked."""
    gap = imgui.get_style().item_inner_spacing.x
    widths = [imgui.calc_text_size(name).x for name in names]
    spare = (imgui.get_content_region_avail().x - sum(widths) - gap * (len(names) - 1)) / len(names)
    clicked = None
    imgui.push_style_var_x(imgui.StyleVar_.frame_padding, 0)
    for number, (name, help, width) in enumerate(zip(names, helps, widths, strict=True)):
        if number:
            imgui.same_line(0, gap)
        if name == chosen:
            imgui.push_style_color(imgui.Col_.button, theme.CHOSEN)
            imgui.push_style_color(imgui.Col_.button_hovered, theme.CHOSEN)
        if imgui.button(name, ImVec2(max(width + spare, 1), 0)):
            clicked = name
        if name == chosen:
            imgui.pop_style_color(2)
        tooltip(help)
    imgui.pop_style_var()
    return clicked


def edit(param: Param, value: Any, span: tuple[float, float] | None = None) -> Any:
    """Show a row for the parameter. Returns a new value, unchecked, or None. `span` narrows a slider's range."""
    # A narrowed slider's true limits, such as 1e9, would mostly confuse. A refused value's message gives them.
    help = param.help if span else f"{param.help}\nAllowed: {param.allowed}."
    imgui.push_id(param.name)
    start_row(param.name, help)
    low, high = span or (param.low, param.high)
    new: Any
    if param.choices:
        new = _choice([as_text(choice) for choice in param.choices], as_text(value), param.help)
    else:
        if isinstance(param.default, bool):
            changed, new = imgui.checkbox("##value", value)
        elif isinstance(param.default, int | float) and (span or high - low <= _LONGEST_SLIDER):
            changed, new = _slider(value, low, high)
            help += "\nCtrl+click to type a value."
        else:
            changed, new = _text(param, value)
            help += "\nPress Enter to apply."
        tooltip(help)
        new = new if changed else None
    imgui.pop_id()
    return new


def _choice(names: list[str], current: str, help: str) -> str | None:
    needed = sum(imgui.calc_text_size(name).x + 0.6 * imgui.get_font_size() for name in names)
    if needed <= imgui.get_content_region_avail().x:
        chosen = buttons(names, [help] * len(names), current)
    else:
        chosen = drop_down(names, current, help)
    return None if chosen == current else chosen


def drop_down(names: Sequence[str], current: str, help: str) -> str | None:
    chosen = None
    if imgui.begin_combo("##value", current):
        for name in names:
            if imgui.selectable(name, name == current)[0]:
                chosen = name
        imgui.end_combo()
    else:
        tooltip(help)
    return chosen


def _slider(value: float, low: float, high: float) -> tuple[bool, float]:
    if isinstance(value, int):
        return imgui.slider_int("##value", value, int(low), int(high))
    flags = imgui.SliderFlags_.logarithmic if low > 0 and high >= 50 * low else 0
    # ImGui rounds to the format, and takes the least step of a logarithmic slider from it.
    places = max(2 - math.floor(math.log10(10 * low if flags else max(high - low, 1e-6))), 0)
    changed, new = imgui.slider_float("##value", value, low, high, f"%.{places}f", flags)
    if imgui.internal.temp_input_is_active(imgui.get_item_id()) and not imgui.is_item_deactivated():
        return False, value  # Half-typed numbers are not applied.
    return changed, float(f"{new:.7g}")  # Without the noise of float32.


def _text(param: Param, value: Any) -> tuple[bool, str]:
    shown = printable(as_text(value))
    hint = "a file's path" if param.is_path or param.load else ""
    flags = imgui.InputTextFlags_.enter_returns_true | imgui.InputTextFlags_.auto_select_all
    entered, text = imgui.input_text_with_hint("##value", hint, shown, flags)
    return entered and text != shown, text
