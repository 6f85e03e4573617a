"""Where each of several tiles lies in the map that they make: by its coordinates, or else by its name."""

import itertools
import math
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError
from viewer.formats.heightmaps.earth import WEB_MERCATOR
from viewer.formats.heightmaps.limits import check_size, is_installed
from viewer.formats.heightmaps.naming import Address, address_of, column_and_row
from viewer.formats.heightmaps.raster import Raster
from viewer.formats.heightmaps.systems import system_of
from viewer.worlds.place import Transform

_ALIGNED = 0.02  # Cells by which a tile may miss the grid and still be copied as it is.
_SEAMS_JUDGED = 12


class Slot(NamedTuple):
    """The cells of the map that a tile fills."""

    tile: Raster
    left: int
    top: int
    width: int
    height: int
    resampled: Transform | None = None
    """For a tile that is off the map's grid: from the slot's columns and rows to its own."""


class Layout(NamedTuple):
    slots: list[Slot]
    size: tuple[int, int]
    transform: Transform | None = None
    crs: str = ""
    guesses: tuple[str, ...] = ()


def lay_out(source: Path, tiles: list[Raster], judges_seams: bool = True) -> Layout:
    """The tiles are upright. Judging their seams means decoding a few."""
    places = [tile.transform for tile in tiles]
    is_named = all(column_and_row(tile.path) for tile in tiles)
    if all(places) and not (is_named and len(set(places)) == 1):
        return _by_coordinates(source, tiles)
    if is_named or all(address_of(tile.path) for tile in tiles):
        return _by_names(source, tiles, is_named, judges_seams)
    first, second = sorted(tiles, key=lambda tile: tile.transform is not None)[:2]
    raise UserError(
        f"{source} holds several maps, such as {first.path.name} and {second.path.name}, and the first does not say "
        "where it lies. Open one of them, or name tiles like map_x0_y0.png or 10/906/404.png."
    )


def _from_corner(source: Path, slots: list[Slot]) -> tuple[list[Slot], tuple[int, int], tuple[int, int]]:
    """The slots counted from the map's north-west corner, its size, and where that corner was."""
    left, top = min(slot.left for slot in slots), min(slot.top for slot in slots)
    slots = [slot._replace(left=slot.left - left, top=slot.top - top) for slot in slots]
    size = max(slot.left + slot.width for slot in slots), max(slot.top + slot.height for slot in slots)
    check_size(source, *size)
    return slots, size, (left, top)


def _by_coordinates(source: Path, tiles: list[Raster]) -> Layout:
    """On the grid of the finest tile."""
    places = {tile: tile.transform for tile in tiles if tile.transform}
    finest = min(
        tiles, key=lambda tile: float(f"{abs(places[tile].a * places[tile].e - places[tile].b * places[tile].d):.4g}")
    )
    crs = _common_system(source, tiles)
    system = system_of(crs, source)
    if system.is_angular:  # Tiles on both sides of the 180th meridian are neighbours.
        turn = 360 / system.unit
        wests = [place.c for place in places.values()]
        moved = [west + turn * (west < 0) for west in wests]
        if max(moved) - min(moved) < max(wests) - min(wests) - turn / 2:
            places = {tile: place._replace(c=west) for (tile, place), west in zip(places.items(), moved, strict=True)}

    grid, slots = places[finest], []
    for tile, place in places.items():
        width, height = tile.size
        corners = np.array([grid.cell_at(*place.at(column, row)) for row in (0, height) for column in (0, width)])
        left, top = (round(value) for value in corners[0])
        if np.abs(corners - [(left + i, top + j) for j in (0, height) for i in (0, width)]).max() < _ALIGNED:
            slots.append(Slot(tile, left, top, width, height))
            continue
        left, top = (math.ceil(value - 0.5 - 1e-6) for value in corners.min(axis=0))
        right, bottom = (math.ceil(value - 0.5 - 1e-6) for value in corners.max(axis=0))
        (x, y), (a, d), (b, e) = (place.cell_at(*grid.at(left + i, top + j)) for i, j in ((0, 0), (1, 0), (0, 1)))
        within = Transform(a - x, b - x, x, d - y, e - y, y)
        slots.append(Slot(tile, left, top, max(right - left, 1), max(bottom - top, 1), within))

    footprints: dict[tuple[int, ...], Raster] = {}
    for slot in slots:
        if (other := footprints.setdefault(slot[1:5], slot.tile)) is not slot.tile:
            raise _same_ground(source, other, slot.tile)
    slots, size, corner = _from_corner(source, slots)
    return Layout(slots, size, grid.window(*corner), crs)


def _same_ground(source: Path, first: Raster, second: Raster) -> UserError:
    return UserError(
        f"{source} holds {first.path.name} and {second.path.name}, which cover the same ground. "
        "Open one of them, or put each set of tiles in a folder of its own."
    )


def _common_system(source: Path, tiles: list[Raster]) -> str:
    """A tile that has lost its .prj is taken to be like the rest."""
    stated = {tile.crs: tile for tile in tiles if tile.crs}
    first, *others = stated or [""]
    for other in others if is_installed("rasterio") else ():
        from viewer.formats.heightmaps.projections import are_alike

        if not are_alike(first, other):
            raise UserError(
                f"{stated[first].path.name} and {stated[other].path.name} in {source} have different coordinate "
                "systems. Bring them into one with gdalwarp."
            )
    return first


def _by_names(source: Path, tiles: list[Raster], has_column_and_row: bool, judges_seams: bool) -> Layout:
    grid: dict[tuple[int, int], Raster] = {}
    for tile in tiles:
        name = column_and_row(tile.path) if has_column_and_row else address_of(tile.path)
        assert name
        if (other := grid.setdefault((name[1], name[2]), tile)) is not tile:
            raise _same_ground(source, other, tile)
    # The last column and the last row may be narrower.
    sides: list[dict[int, int]] = [{}, {}]
    for (place, tile), axis in itertools.product(grid.items(), (0, 1)):
        if sides[axis].setdefault(place[axis], tile.size[axis]) != tile.size[axis]:
            raise UserError(f"{tile.path.name} is not the size of the tiles beside it in {source}. Export them again.")

    def slots_with(shared: int, from_south: bool) -> tuple[list[Slot], tuple[int, int], tuple[int, int]]:
        starts = []
        for lengths, way in zip(sides, (1, -1 if from_south else 1), strict=True):
            usual, order = max(lengths.values()), sorted(lengths)[::way]
            steps = (lengths[a] - shared + (abs(b - a) - 1) * (usual - shared) for a, b in itertools.pairwise(order))
            starts.append(dict(zip(order, itertools.accumulate(steps, initial=0), strict=True)))
        return _from_corner(source, [Slot(t, starts[0][x], starts[1][y], *t.size) for (x, y), t in grid.items()])

    slots_with(min(4, *(min(tile.size) - 1 for tile in tiles)), False)  # Its size is checked before any is decoded.
    shared, from_south = _judge_seams(grid) if judges_seams else (1, False)
    slots, size, _ = slots_with(shared, from_south)
    guesses: tuple[str, ...] = (
        f"the tiles lie as their names say, with rows counted from the {'south' if from_south else 'north'}",
        f"neighbours share {shared} sample{'s' * (shared > 1)}" if shared else "neighbours share no samples",
    )
    address = None if has_column_and_row else address_of(tiles[0].path)
    if address is None or {tile.size for tile in tiles} != {(tiles[0].size[0],) * 2}:
        return Layout(slots, size, guesses=guesses)
    top = 2**address.zoom - 1 - max(sides[1]) if from_south else min(sides[1])
    transform = Address(address.zoom, min(sides[0]), top).transform(tiles[0].size[0] - shared)
    guesses += (f"their spacing is that of zoom {address.zoom} (spacing)",)
    return Layout(slots, size, transform.window(-shared / 2, -shared / 2), WEB_MERCATOR, guesses)


def _judge_seams(grid: dict[tuple[int, int], Raster]) -> tuple[int, bool]:
    """How many samples neighbours have in common, and whether the rows count from the south, as in TMS."""

    def pairs(step: tuple[int, int]) -> list[tuple[NDArray[Any], NDArray[Any]]]:
        """For some neighbours, the first and last few lines of each, with the seam along the second axis."""
        found = [(grid[x, y], grid[x + step[0], y + step[1]]) for x, y in grid if (x + step[0], y + step[1]) in grid]
        chosen = found[:: -(-len(found) // _SEAMS_JUDGED) or 1]
        return [(_rims(first, step[0]), _rims(second, step[0])) for first, second in chosen]

    def misfit(upper: NDArray[Any], lower: NDArray[Any]) -> float:
        return min(
            float(np.abs(upper[-line] - lower[0]).mean()) for line in (1, 2, 4) if line <= len(upper) // 2 or line == 1
        )

    across, down = pairs((1, 0)), pairs((0, 1))
    from_south = sum((2 * misfit(b, a) < misfit(a, b)) - (2 * misfit(a, b) < misfit(b, a)) for a, b in down) > 0
    seams = across + [(b, a) if from_south else (a, b) for a, b in down]
    for shared in (1, 2, 4):
        if seams and all(
            min(len(a), len(b)) >= 2 * shared and np.array_equal(a[-shared:], b[:shared]) for a, b in seams
        ):
            # Level ground matches at any overlap. Then only a side such as 513 tells that the edges are shared.
            is_level = all(
                np.array_equal(a[-shared - 1], a[-shared]) and np.array_equal(b[shared], b[shared - 1])
                for a, b in seams
            )
            return (next(iter(grid.values())).size[0] % 2 if is_level else shared), from_south
    return 0, from_south


def _rims(tile: Raster, by_columns: int) -> NDArray[Any]:
    samples = tile.decode()
    lines = samples.stored.swapaxes(0, 1) if by_columns else samples.stored
    rims = np.nan_to_num(
        (np.concatenate([lines[:5], lines[-5:]]) if len(lines) > 10 else lines).astype(np.float64), posinf=0, neginf=0
    )
    return rims @ (65536, 256, 1) if rims.ndim == 3 else rims
