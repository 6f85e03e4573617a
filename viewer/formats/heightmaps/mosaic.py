"""Joins tiles into one raster, a strip at a time, so that only a row of tiles is in memory."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from viewer.formats.heightmaps.layouts import Layout, Slot, lay_out
from viewer.formats.heightmaps.missing import tell_of_markers, with_missing
from viewer.formats.heightmaps.orientation import nearest_turn
from viewer.formats.heightmaps.raster import Options, Raster, Samples, Values, notify
from viewer.formats.heightmaps.settle import checked, settle, turn_of, turned
from viewer.formats.heightmaps.systems import System
from viewer.progress import tracked
from viewer.storage import Store, strips_of
from viewer.worlds.heightmap.data import Elevation, absent


class _Unlike(Exception):
    """The same stored number means different heights in two tiles."""


def join(source: Path, tiles: list[Raster], options: Options, judges_seams: bool = True) -> Raster:
    """`first_row` is applied to each tile, and must not be applied to the result."""
    tiles = [_upright(checked(tile), options) for tile in tiles]
    layout, first = lay_out(source, tiles, judges_seams), tiles[0]
    if resampled := [slot.tile.path.name for slot in layout.slots if slot.resampled]:
        notify(f"{len(resampled)} of the tiles, such as {resampled[0]}, lie on another grid, and were resampled.")
    exported = first.exported if all(tile.exported for tile in tiles) else None
    if exported:
        west, south = (min(tile.exported.origin[axis] for tile in tiles if tile.exported) for axis in (0, 1))
        spacing = min(tile.exported.spacing for tile in tiles if tile.exported)
        exported = replace(exported, origin=(west, south), spacing=spacing)

    def decode() -> Samples:
        try:
            if resampled or len({tile.crs for tile in tiles if tile.crs}) > 1:
                raise _Unlike
            return _paste(source, layout, options, settles=False)
        except _Unlike:
            return _paste(source, layout, options, settles=True)

    return Raster(
        source, layout.size, decode, layout.transform, layout.crs, first.grid_unit,
        is_survey=first.is_survey, exported=exported, notes={"tiles": str(len(tiles))},
        guesses=tuple(dict.fromkeys((*layout.guesses, *(guess for tile in tiles for guess in tile.guesses)))),
    )  # fmt: skip


def _upright(tile: Raster, options: Options) -> Raster:
    turn, place = turn_of(tile, System(), options), tile.transform
    return replace(
        tile, size=turn.size(tile.size), decode=lambda: turned(tile.decode(), turn), orientation=1,
        transform=place and nearest_turn(place, System().axes).transform(place, tile.size),
    )  # fmt: skip


def _as_stored(tile: Raster, options: Options, markers: set[float]) -> tuple[Samples, NDArray[np.bool_]]:
    """With where it is missing, which is settled here so that a neighbour may fill a tile's blank margin."""
    samples = tile.decode()
    if samples.stored.ndim == 3:
        return samples, np.zeros(samples.stored.shape[:2], bool) if samples.hidden is None else samples.hidden
    data, undeclared = with_missing(tile, samples, options)
    markers.update(undeclared)
    samples = replace(samples, values=replace(samples.values, nodata=()))
    return samples, absent(data.stored, data.hidden, data.nodata)


def _as_heights(slot: Slot, options: Options) -> tuple[Samples, NDArray[np.bool_]]:
    """The tile settled by itself, and on the map's grid."""
    plain = {"first_row": "auto", "range": "", "scale": 1.0, "offset": 0.0}
    data: Elevation = settle(slot.tile, {**options, **plain}, may_be_empty=True)
    if slot.resampled is None:
        heights = data[::-1]
    else:
        heights, columns = np.empty((slot.height, slot.width)), np.arange(slot.width) + 0.5
        for rows in strips_of(heights.shape):
            to, places = slot.resampled, np.arange(rows.start, rows.stop)[:, None] + 0.5
            column, row = to.a * columns + to.b * places + to.c, to.d * columns + to.e * places + to.f
            heights[rows] = data.interpolate(
                column - 0.5 + 1e-6 * (column < 1e-3), data.size[1] - 0.5 - row - 1e-6 * (row < 1e-3), False
            )
    samples = Samples(heights, data.kind, values=Values(unit="metres" if data.unit else ""), is_settled=True)
    return samples, np.isnan(heights)


def _meaning(samples: Samples) -> tuple[Any, ...]:
    return samples.stored.dtype.name, samples.stored.ndim, samples.levels, samples.values


def _paste(source: Path, layout: Layout, options: Options, settles: bool) -> Samples:
    """The stored values side by side or, if it `settles`, each tile's heights. Where tiles overlap, the first wins."""
    (width, height), waiting = layout.size, sorted(layout.slots, key=lambda slot: slot.top, reverse=True)
    active: list[tuple[Slot, NDArray[Any], NDArray[np.bool_]]] = []
    first: Samples | None = None
    markers: set[float] = set()
    gaps, has_gaps, step, steepest = Store((height, width), bool), False, 0.0, 0.0
    for rows in tracked(strips_of((height, width)), f"joining {len(waiting)} tiles"):
        active = [entry for entry in active if entry[0].top + entry[0].height > rows.start]
        while waiting and waiting[-1].top < rows.stop:
            slot = waiting.pop()
            samples, missing = _as_heights(slot, options) if settles else _as_stored(slot.tile, options, markers)
            if first is None:
                first, store = samples, Store((height, width, *samples.stored.shape[2:]), samples.stored.dtype)
            if not settles and _meaning(samples) != _meaning(first):
                raise _Unlike
            active.append((slot, samples.stored, missing))
        assert first
        strip = np.zeros((rows.stop - rows.start, width, *first.stored.shape[2:]), first.stored.dtype)
        empty = np.ones(strip.shape[:2], bool)
        for slot, stored, missing in active:
            top, bottom = max(slot.top, rows.start), min(slot.top + slot.height, rows.stop)
            there = np.s_[top - rows.start : bottom - rows.start, slot.left : slot.left + slot.width]
            part, present = stored[top - slot.top : bottom - slot.top], ~missing[top - slot.top : bottom - slot.top]
            if part.ndim == 2 and (both := present & ~empty[there]).any():
                step = max(step, float(np.median(np.abs(part[both].astype(np.float64) - strip[there][both]))))
                steepest = max(steepest, _usual_step(part[::8], present[::8]))
            fills = present & empty[there]
            np.copyto(strip[there], part, where=fills if part.ndim == 2 else fills[..., None])
            empty[there] &= ~present
        store.append(strip)
        gaps.append(empty)
        has_gaps |= bool(empty.any())
    assert first
    if step > steepest:
        notify(f"the tiles of {source.name} disagree by {step:.4g} where they overlap, so a seam may show.")
    guesses = (*first.guesses, *tell_of_markers(source, markers))
    return replace(first, stored=store.array(), hidden=gaps.array() if has_gaps else None, guesses=guesses)


def _usual_step(stored: NDArray[Any], present: NDArray[np.bool_]) -> float:
    """The difference between neighbours in a row that a tenth of them exceed."""
    steps = np.abs(np.diff(np.where(present, stored, 0).astype(np.float64)))[present[:, 1:] & present[:, :-1]]
    return float(np.quantile(steps, 0.9)) if steps.size else math.inf
