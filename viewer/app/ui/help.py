"""The list of keys, with the labels that they bear on the user's keyboard."""

from collections.abc import Sequence
from typing import NamedTuple

from imgui_bundle import ImVec2, imgui

from viewer.app.input.keys import BINDINGS, DIGITS
from viewer.app.input.layout import Layout
from viewer.app.ui import theme
from viewer.app.ui.widgets import label
from viewer.worlds import BUILT_IN

_COLUMNS = (("Move", "Places", "Picture", "Map"), ("World", "Window"))
_GAPS = (0.9, 1.6)  # After the keys, and after a column, in ems.
_SMALLEST = 0.8  # The type shrinks to this before the help takes one column, which scrolls.

Rows = list[tuple[str, str]]
"""Keys and what they do. A heading has no keys."""


def rows_of(groups: Sequence[str], layout: Layout) -> Rows:
    rows: Rows = []
    for group in groups:
        rows.append(("", group.upper()))
        for binding in BINDINGS[group]:
            if "world_1" in binding.named.values():
                rows += [
                    (str(n), world.title.partition(":")[0]) for n, world in zip(DIGITS, BUILT_IN.values(), strict=False)
                ]
            else:
                rows.append((layout.label(binding, gap="  "), binding.help))
    return rows


def _widest(rows: Rows, part: int) -> float:
    return max(imgui.calc_text_size(row[part]).x for row in rows)


def _width(columns: Sequence[Rows]) -> float:
    gaps = (sum(_GAPS) * len(columns) - _GAPS[1]) * imgui.get_font_size()
    return gaps + sum(_widest(rows, 0) + _widest(rows, 1) for rows in columns)


class Help(NamedTuple):
    columns: list[Rows]
    scale: float
    fits: bool
    """Whether it is narrow enough."""

    def draw(self) -> None:
        style = imgui.get_style()
        imgui.push_font(None, style.font_size_base * self.scale)
        imgui.push_style_var_y(imgui.StyleVar_.item_spacing, round(style.item_spacing.y * self.scale**3))
        em = imgui.get_font_size()
        for number, rows in enumerate(self.columns):
            if number:
                imgui.same_line(0, _GAPS[1] * em)
            imgui.begin_group()
            indent = _widest(rows, 0) + _GAPS[0] * em
            for line, (keys, effect) in enumerate(rows):
                if keys:
                    label(keys, theme.ACCENT)
                    imgui.same_line(indent)
                elif line:
                    imgui.dummy(ImVec2(0, 0.2 * em))
                label(effect, None if keys else theme.DIM)
            imgui.end_group()
        imgui.pop_style_var()
        imgui.pop_font()


def help_for(layout: Layout, room: ImVec2) -> Help:
    """The help, laid out for a box of at most this size."""
    style = imgui.get_style()
    width, height = room.x - 2 * style.window_padding.x - style.scrollbar_size, room.y - 2 * style.window_padding.y
    columns = [rows_of(groups, layout) for groups in _COLUMNS]
    if _SMALLEST * _width(columns) > width:
        columns = [rows_of(list(BINDINGS), layout)]
    needed = (max(map(len, columns)) + 1.5) * imgui.get_text_line_height_with_spacing()
    across, down = width / _width(columns), height / needed
    return Help(columns, max(min(across, down if down >= _SMALLEST else 1, 1), _SMALLEST), across >= _SMALLEST)
