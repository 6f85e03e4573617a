"""The JSON file beside an export, which says where it came from and what its numbers mean."""

import json
import math
from pathlib import Path
from typing import Any

from viewer.errors import UserError, shown
from viewer.text import read_text
from viewer.worlds.heightmap.data import Setting

FORMAT = "terrain-viewer export"
VERSION = 1


def sidecar_path(path: Path) -> Path:
    """The whole name is kept, so that a.png and a.r16 each have their own."""
    return path.with_name(f"{path.name}.json")


def encode_sidecar(facts: dict[str, Any]) -> bytes:
    return json.dumps({"format": FORMAT, "version": VERSION, **facts}, indent=2, allow_nan=False).encode() + b"\n"


def _are_numbers(values: Any, count: int) -> bool:
    return (
        isinstance(values, list)
        and len(values) == count
        and all(type(value) in (int, float) and -1e15 < value < 1e15 for value in values)
    )


def _is_setting(table: Any) -> bool:
    if not isinstance(table, dict) or not _are_numbers(
        [table.get(name) for name in Setting._fields], len(Setting._fields)
    ):
        return False
    return 2**-20 <= table["metre"] <= 2**20 and math.log2(table["metre"]) % 1 == 0 and table["cliff_slope"] > 0


def _is_place(table: Any) -> bool:
    return isinstance(table, dict) and isinstance(table.get("crs"), str) and _are_numbers(table.get("transform"), 6)


_CHECKS = {
    "layer": lambda value: value in ("height", "ground", "features"),
    "samples": lambda value: _are_numbers(value, 2) and all(type(count) is int and count > 0 for count in value),
    "origin": lambda value: _are_numbers(value, 2),
    "spacing": lambda value: _are_numbers(value, 2) and min(value) > 0,
    "height_range": lambda value: value is None or _are_numbers(value, 2),
    "type": lambda value: value in (None, "uint8", "uint16", "float32"),
    "first_row": lambda value: value in (None, "north", "south"),
    "missing": lambda value: value is None or type(value) is int,
    "unit": lambda value: value is None or (isinstance(value, str) and value.isprintable() and len(value) < 40),
    "setting": lambda value: value is None or _is_setting(value),
    "place": lambda value: value is None or _is_place(value),
}


def read_sidecar(export: Path) -> dict[str, Any] | None:
    """The checked facts of a file that we exported, or None for any other file."""
    path = sidecar_path(export)
    try:
        if not path.is_file():
            return None
    except OSError:  # The name is too long to have a sidecar.
        return None
    remedy = "Export the file again, or delete the sidecar to open it without its scale."
    try:
        facts = json.loads(read_text(path, 16 << 20))
    except (json.JSONDecodeError, RecursionError) as error:
        raise UserError(f"{path} is not valid JSON: {error}. {remedy}") from error
    if not isinstance(facts, dict) or facts.get("format") != FORMAT:
        return None
    if facts.get("version") != VERSION:
        version = shown(facts.get("version"))
        raise UserError(f"{path} is of version {version}, and we read version {VERSION}. Upgrade terrain-viewer.")
    for name, is_valid in _CHECKS.items():
        if not is_valid(facts.setdefault(name, None)):
            raise UserError(f"{path}: {name} cannot be {shown(facts[name])}. {remedy}")
    return facts
