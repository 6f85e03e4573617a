"""The one step after every reader. It settles orientation, missing cells, units and spacing, in that order."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer.errors import UserError, shown
from viewer.formats.heightmaps.colours import from_channels
from viewer.formats.heightmaps.earth import WEB_MERCATOR
from viewer.formats.heightmaps.missing import undeclared_markers
from viewer.formats.heightmaps.naming import address_of, may_be_a_date
from viewer.formats.heightmaps.orientation import BY_TAG, Turn, bearings, nearest_turn
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values, notify
from viewer.formats.heightmaps.systems import IN_DEGREES, System, ground_spacing, seems_in_degrees, system_of
from viewer.formats.heightmaps.units import is_stated, metres_in
from viewer.storage import walk
from viewer.text import number_of, range_of
from viewer.worlds.heightmap.data import VOID, Elevation
from viewer.worlds.place import Place

_HEIGHT_LIMIT = 5e8  # Leaves room below for the sea, whose level is limited to 1e9.
_HIGHEST_GROUND = 9000


def settle(raster: Raster, options: Options, may_be_empty: bool = False) -> Elevation:
    """`options` overrule a sidecar, which overrules the file. One tile of several may have no heights."""
    path, guesses = raster.path, list(raster.guesses)
    raster, samples = _in_one_channel(checked(raster), options, guesses)
    system = _system(raster, options, guesses)
    raster, samples = _upright(raster, samples, system, options)
    data = _with_missing(raster, samples, options, guesses)
    data = _with_heights(data, raster, samples, system, options, guesses)
    data = _with_place(data, raster, system, options, guesses)

    lowest, highest, missing = data.summary
    if missing == data.stored.size and not may_be_empty:
        raise UserError(f"every height in {path} is missing. Check its value for missing data, or --set nodata.")
    if missing < data.stored.size and not max(-lowest, highest) <= _HEIGHT_LIMIT:
        raise UserError(
            f"{path} has heights from {lowest:g} to {highest:g}, and the limit is {_HEIGHT_LIMIT:g} either way. "
            "Add --set range=MIN,MAX, or --set nodata=VALUE if one of those marks missing data."
        )
    notes = {**raster.notes, **data.notes, **({"guessed": "; ".join(guesses)} if guesses else {})}
    return data.changed(notes=notes)


def checked(raster: Raster) -> Raster:
    """Without a transform that places nothing."""
    if (to := raster.transform) and not (
        all(abs(term) < 1e15 for term in to) and abs(to.a * to.e - to.b * to.d) > 1e-40
    ):
        notify(f"the georeferencing of {raster.path.name} is faulty, and was not used. Give its spacing with --set.")
        return replace(raster, transform=None, crs="")
    return raster


def _in_one_channel(raster: Raster, options: Options, guesses: list[str]) -> tuple[Raster, Samples]:
    """A colour tile that has no coordinates may have them in its name."""
    samples, (width, height) = raster.decode(), raster.size
    if samples.is_picture and samples.hidden is not None:  # Some tools leave an unused alpha at zero.
        samples = replace(samples, hidden=None) if all(strip.all() for (strip,) in walk(samples.hidden)) else samples
    named = address_of(raster.path) if width == height and raster.transform is None else None
    address = None if named and may_be_a_date(raster.path, width) else named
    middle = raster.transform.at(width / 2, height / 2) if raster.transform and raster.crs == WEB_MERCATOR else None
    decoded = from_channels(
        raster.path, samples, options["encoding"], address.transform(2).at(1, 1) if address else middle
    )
    guesses += decoded.guesses
    if samples.stored.ndim == 3 and decoded.is_settled and named and not options["spacing"]:
        if address is None:
            guesses.append(f"the numbers in its name are a date, and not the tile {named} (spacing)")
            return raster, decoded
        guesses.append(f"its spacing and place are those of the tile {address}, from its name (spacing)")
        raster = replace(raster, transform=address.transform(width), crs=WEB_MERCATOR)
    return raster, decoded


def _system(raster: Raster, options: Options, guesses: list[str]) -> System:
    system = system_of(raster.crs, raster.path)
    if (
        system.is_angular
        and raster.transform
        and abs(raster.transform.at(*np.divide(raster.size, 2))[1]) * system.unit > 91
    ):
        notify(
            f"{raster.path.name} says that it is in degrees, but lies beyond the poles. It was taken to be in metres."
        )
        return System(height_unit=system.height_unit, height_metres=system.height_metres, is_depth=system.is_depth)
    if system.crs or raster.transform is None or (raster.exported and not raster.exported.is_placed):
        return system
    if length := metres_in(raster.grid_unit):
        return replace(system, unit=length, unit_name=raster.grid_unit)
    if not options["spacing"] and seems_in_degrees(raster.transform, raster.size):
        guesses.append("its coordinates are degrees on Earth (spacing)")
        if not raster.exported:
            notify(
                f"{raster.path.name} states no coordinate system, and seems to be in degrees. If not, --set spacing."
            )
        return replace(IN_DEGREES, crs="", name="", height_unit=system.height_unit)
    return system


def turn_of(raster: Raster, system: System, options: Options) -> Turn:
    """Coordinates overrule a picture's tag. `first_row` overrules a tag or a sidecar, and adds to coordinates."""
    turn = nearest_turn(raster.transform, system.axes) if raster.transform else BY_TAG.get(raster.orientation, Turn())
    if options["first_row"] != "auto" and (raster.exported or (not raster.transform and turn == BY_TAG[4])):
        return Turn(flips_rows=options["first_row"] == "south")
    return turn._replace(flips_rows=turn.flips_rows != (options["first_row"] == "south"))


def turned(samples: Samples, turn: Turn) -> Samples:
    hidden = None if samples.hidden is None else turn.array(samples.hidden)
    return replace(samples, stored=turn.array(samples.stored), hidden=hidden)


def _upright(raster: Raster, samples: Samples, system: System, options: Options) -> tuple[Raster, Samples]:
    turn, transform, name = turn_of(raster, system, options), raster.transform, raster.path.name
    if transform:
        transform = nearest_turn(transform, system.axes).transform(transform, raster.size)
        top, right = bearings(transform, system.axes)
        if max(abs(top), abs(right - 90)) > 0.05:
            skew = f", and its rows run at {right:.1f}" if abs(right - 90 - top) > 0.05 else ""
            notify(
                f"{name} is a turned grid, and is shown along its own rows: its top has a bearing of {top % 360:.1f} "
                f"degrees{skew}. Latitudes, longitudes, photos and exports allow for that."
            )
        if raster.orientation in BY_TAG:
            notify(f"{name} has both coordinates and an Orientation tag. As in GIS programs, the tag was not used.")
    return replace(raster, size=turn.size(raster.size), transform=transform), turned(samples, turn)


def _with_missing(raster: Raster, samples: Samples, options: Options, guesses: list[str]) -> Elevation:
    """All of this is judged on the stored values, so that no scale, offset, range or unit can hide a marker."""
    words = [] if options["nodata"].strip().lower() in ("", "none") else options["nodata"].split(",")
    given = [number_of(word) for word in words]
    if None in given:
        raise UserError(f"nodata takes numbers, such as -9999 or -9999,32767, or none, not {shown(options['nodata'])}.")
    nodata = (*samples.values.nodata, *(value for value in given if value is not None))
    is_plain = not (raster.exported or samples.is_settled or (options["nodata"] and not words))
    if is_plain and samples.stored.dtype.kind != "u":
        nodata += (VOID,)
    data = Elevation(samples.stored, samples.kind, nodata=nodata, hidden=samples.hidden)
    is_measured = bool(raster.transform and not samples.is_picture) or samples.stored.dtype.kind != "u"
    if is_plain and (markers := undeclared_markers(data, is_measured)):
        listed = " and ".join(f"{value:.10g}" if value % 1 == 0 else f"{value:g}" for value in markers)
        notify(f"{raster.path.name} has heights of {listed}, far from the rest. They are taken as missing.")
        guesses.append(f"{listed} marks a missing height (nodata)")
        return replace(data, nodata=(*nodata, *markers))
    return data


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


def _with_heights(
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
        is_metres = data.stored.itemsize > 1 and data.stored_summary.highest < _HIGHEST_GROUND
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


def _with_place(data: Elevation, raster: Raster, system: System, options: Options, guesses: list[str]) -> Elevation:
    spacing, place, exported, notes = None, None, raster.exported, {}
    if raster.transform and not (exported and not exported.is_placed):
        place = Place(raster.transform, system.crs, system.name, system.body, system.locate)
        spacing, doubt = ground_spacing(system, raster.transform, raster.size)
        if doubt and not (exported or options["spacing"]):
            guesses.append(f"its cells are the size that it states, though {doubt} (spacing)")
        elif not (system.crs or system.is_angular or raster.grid_unit or exported or options["spacing"]):
            guesses.append("its coordinates are metres (spacing)")
    if exported:
        spacing, notes = exported.spacing, {"exported from": "{!r},{!r}".format(*exported.origin)}
    unit = data.unit
    if options["spacing"] or options["spacing_y"]:
        east = options["spacing"] or (spacing or (1.0,))[0]
        spacing = (east, options["spacing_y"] or east)
        unit = unit or ("metres" if data.seems_measured else None)
    return data.changed(spacing=spacing, unit=unit, place=place, notes=notes)
