"""The panel's list of places, with back and forward and a field for coordinates."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from imgui_bundle import ImVec2, imgui

from viewer.app.flight.places import SavedPlace
from viewer.app.memory import Memory
from viewer.app.session import Session
from viewer.app.ui import widgets

Asked = Iterator[Callable[[], None]]


class PlacesSection:
    def __init__(self, session: Session, memory: Memory) -> None:
        self._session, self._memory = session, memory
        self._count = len(memory.places.all())

    def has_grown(self) -> bool:
        before, self._count = self._count, len(self._memory.places.all())
        return self._count > before

    def draw(self, keys: Mapping[str, str]) -> Asked:
        session, memory = self._session, self._memory
        buttons = {
            "back": (memory.go_back, "To the place before the last jump, seed or world ({go_back})."),
            "forward": (session.actions["go_forward"], "To the place that you came back from ({go_forward})."),
            "save place": (memory.save_place, "Add this view to the list, with all its settings ({save_place})."),
        }
        if name := widgets.buttons(list(buttons), [help.format_map(keys) for _, help in buttons.values()]):
            yield buttons[name][0]
        for title, hint, help, act in (
            ("go to", "x, y  or  x, y, z", "Without z you stay as high above the ground.", session.go_to),
            ("save as", "a name for this place", "Add this view to the list, under a name.", memory.save_place),
        ):
            imgui.push_id(title)
            widgets.start_row(title, help)
            if text := widgets.text_field("", hint):
                yield partial(act, text)
            widgets.tooltip(help)
            imgui.pop_id()
        if memory.last_view.world:
            if widgets.text_button(f"Where you left off, in {memory.last_view.world}", _room()):
                yield memory.resume
            widgets.tooltip("The view at which the window was last closed.")
        for place in memory.places.all():
            imgui.push_id(widgets.printable(place.path.name).replace("#", "%23"))
            yield from self._row(place)
            imgui.pop_id()

    def _row(self, place: SavedPlace) -> Asked:
        side, gap = imgui.get_frame_height(), imgui.get_style().item_inner_spacing.x
        width = _room() - side - gap
        imgui.set_next_item_width(width)
        if widgets.wants_typing():
            if (name := widgets.text_field(place.name)) is not None:
                yield partial(self._memory.places.rename, place, name)
        elif widgets.text_button(place.name, width):
            yield partial(self._memory.visit, place)
        widgets.tooltip(f"{place.name}\nClick to go there. {widgets.CTRL_CLICK} to rename it.")
        imgui.same_line(0, gap)
        if imgui.button("\N{MULTIPLICATION SIGN}", ImVec2(side, 0)):
            yield partial(self._memory.remove, place)
        widgets.tooltip("Take it off the list.")


def _room() -> float:
    return max(imgui.get_content_region_avail().x, 1)
