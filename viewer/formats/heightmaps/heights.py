"""Turns stored numbers into heights: by a file's scale, its unit and its direction, and then by the user's options."""

import math
from pathlib import Path

import numpy as np

from viewer.errors import shown
from viewer.formats.heightmaps.missing import HIGHEST_GROUND
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values, notify
from viewer.formats.heightmaps.systems import System
from viewer.formats.heightmaps.units import is_stated, metres_in
from viewer.text import range_of
from viewer.worlds.heightmap.data import Elevation


def _unit_of_heights(path: Path, data: Elevation, values: Values, system: System) -> float | None:
    """In metres, and negative for depths, if the file states it. A band's own unit overrules its system's."""
    sign = -1 if values.positive == "down" or (system.is_depth and values.positive != "up") else 1
    if sign < 0 and data.stored_summary.highest * values.scale + values.offset <= 0 < values.scale:
        notify(f"{path.name} calls its values depths, but none is above zero. They were taken as heights.")
        sign = 1
    of_system = system.height_metres or metres_in(system.height_unit)
    spelling = values.unit if is_stated(values.unit) else system.height_unit
    length = of_system if spelling == system.height_unit else metres_in(spelling)
    if length is None and is_stated(spelling) and not of_system:
        notify(
            f"the heights of {path.name} are in {shown(spelling)}, which is not a unit that we know. They were left "
            "as they are: --set scale=FACTOR turns them into metres."
        )
    elif length and of_system and not math.isclose(length, of_system, rel_tol=1e-4):
        notify(f"{path.name} gives its heights both in {spelling} and in {system.height_unit}. The first was used.")
    length = length or of_system
    return sign * length if length else -1.0 if sign < 0 else None


def with_heights(
    data: Elevation, raster: Raster, samples: Samples, system: System, options: Options, guesses: list[str]
) -> Elevation:
    values, name, exported = samples.values, raster.path.name, raster.exported
    is_unsigned = data.stored.dtype.kind == "u"
    black, white = samples.levels or ((0, np.iinfo(data.stored.dtype).max) if is_unsigned else data.stored_summary[:2])
    scale, offset = (
        (-values.scale, values.offset + black * values.scale) if black > white else (values.scale, values.offset)
    )
    length = (
        None
        if exported
        else metres_in(values.unit)
        if samples.is_settled
        else _unit_of_heights(raster.path, data, values, system)
    )
    scale, offset, further = scale * (length or 1), offset * (length or 1), options["scale"]

    unit = exported.unit if exported else "metres" if length or raster.is_survey or raster.transform else None
    if samples.is_picture and raster.transform and not (exported or length or raster.is_survey or scale != 1):
        # A picture is usually stretched from black to white on its way out of a GIS.
        is_metres = data.stored.itemsize > 1 and data.stored_summary.highest < HIGHEST_GROUND
        unit = "metres" if is_metres else None
        guesses += ["its numbers are metres (range)"] if is_metres and not options["range"] else []

    if options["range"]:
        lowest, highest = range_of(options["range"], "range")
        if (length or 1) < 0:
            black, white = white, black
        scale = (highest - lowest) / (white - black) if white != black else 1.0
        offset = lowest - black * scale
    elif done := _already_done(further, length or 1, black > white):
        notify(f"{name} declares what --set scale={further:g} does, so that was done once and not twice.")
        scale, offset = scale / done, 0.0 if black > white else offset / done
    elif not (length or exported or system.is_angular) and system.unit not in (1, 1000) and further == 1:
        plural = "feet" if 0.3 < system.unit < 0.31 else f"units of {system.unit:g} m"
        notify(f"{name} is mapped in {plural}. If its heights are {plural} too, add --set scale={system.unit:.4g}.")

    is_changed = bool(options["range"]) or (further, options["offset"]) != (1, 0)
    return data.changed(
        scale=scale * further, offset=offset * further + options["offset"],
        unit=unit or ("metres" if is_changed else None),
        setting=exported.setting if exported and not is_changed else None,
        is_unit_stated=bool(length or is_changed or (exported and exported.unit)),
    )  # fmt: skip


def _already_done(scale: float, length: float, is_inverted: bool) -> float | None:
    """The part of a file's own conversion that `scale` asks for again, as with scale=0.3048 for declared feet."""
    if is_inverted:
        return -1.0 if scale < 0 else None
    parts = (length, abs(length), math.copysign(1, length))
    return next((part for part in parts if part != 1 and math.isclose(scale, part, rel_tol=2e-3)), None)
