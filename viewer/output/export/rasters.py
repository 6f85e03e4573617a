"""Writers of grids and lists. Each fills a file and returns what the sidecar must say of it."""

import math
import warnings
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from viewer.errors import Notice, UserError
from viewer.formats.geokeys import geo_tags
from viewer.formats.heightmaps.limits import INSTALL, is_installed
from viewer.formats.png import write_png
from viewer.formats.tiff import tiff_header
from viewer.output.export.area import Pair
from viewer.output.export.colours import ground_colours
from viewer.output.export.job import Job
from viewer.worlds.capabilities import Feature
from viewer.worlds.ground import Ground
from viewer.worlds.place import Transform

Facts = dict[str, Any]

_TOP = 65535
_FEATURE_BOX = 1 << 20  # Square units searched at a time.


def found_range(job: Job) -> Pair:
    if job.lowest > job.highest:
        raise UserError("the map has no heights in that area. Check --origin against `terrain-viewer info`.")
    return job.lowest, job.highest


class _Quantiser:
    """Heights as 0 to 65535. Where some are missing, 0 is kept for those."""

    def __init__(self, job: Job) -> None:
        self._job = job
        if job.height_range:
            # Tiles must agree on their shared edges, so this depends on the map and not on the tile's own samples.
            self._reserves_zero = job.world.stored is not None and job.world.stored.has_missing
            if job.world.bounds:
                west, south, east, north = job.world.bounds
                xs, ys = job.area.xs, job.area.ys
                self._reserves_zero |= not (west <= xs[0] and xs[-1] < east and south <= ys[0] and ys[-1] < north)
            self._range = job.height_range
        else:
            job.measure()
            lowest, highest = found_range(job)
            highest = highest if highest > lowest else lowest + 1
            self._reserves_zero = job.has_gaps
            self._range = (lowest - job.has_gaps * (highest - lowest) / (_TOP - 1), highest)

    def __iter__(self) -> Iterator[NDArray[np.uint16]]:
        lowest, highest = self._range
        for _, heights in self._job.heights():
            codes = heights - lowest
            codes *= _TOP / (highest - lowest)
            codes += 0.5
            np.clip(codes, self._reserves_zero, _TOP, out=codes)
            yield (np.nan_to_num(codes, copy=False) if self._job.has_gaps else codes).astype("<u2")

    def facts(self) -> Facts:
        lowest, highest = found_range(self._job)
        if lowest < self._range[0] or highest > self._range[1]:
            message = f"the heights run from {lowest:.7g} to {highest:.7g}, and those outside --range were clipped."
            warnings.warn(message, Notice, stacklevel=1)
        return {"type": "uint16", "height_range": self._range, "missing": 0 if self._job.has_gaps else None}


def write_grey_png(job: Job, file: IO[bytes]) -> Facts:
    codes = _Quantiser(job)
    write_png(file, job.area.samples, codes)
    return codes.facts()


def write_raw(job: Job, file: IO[bytes]) -> Facts:
    codes = _Quantiser(job)
    file.writelines(np.ascontiguousarray(strip).data for strip in codes)
    return {**codes.facts(), "byte_order": "little"}


def _write_floats(job: Job, file: IO[bytes]) -> Facts:
    file.writelines(np.ascontiguousarray(heights, "<f4").data for _, heights in job.heights())
    return {"type": "float32", "height_range": found_range(job)}


def write_npy(job: Job, file: IO[bytes]) -> Facts:
    npy.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": job.area.samples[::-1]})
    return _write_floats(job, file)


def write_tiff(job: Job, file: IO[bytes]) -> Facts:
    area, place, stored = job.area, job.place, job.world.stored
    own = Transform(area.spacing[0], 0, area.xs[0], 0, -area.spacing[1], area.ys[-1]).window(-0.5, -0.5)
    system = geo_tags(place.crs) if place else {}
    if place and place.crs and not system:
        reason = "GeoTIFF cannot hold it" if is_installed("rasterio") else f"that needs rasterio. {INSTALL}"
        warnings.warn(f"the coordinate system is only in the sidecar, as {reason}", Notice, stacklevel=1)
    file.write(
        tiff_header(
            area.samples, place.transform if place else own, system, bool(place and stored and stored.in_metres)
        )
    )
    return _write_floats(job, file)


def write_mask(job: Job, file: IO[bytes]) -> Facts:
    """Each pixel's index is the number of its ground type, and the palette shows it in a natural colour."""
    world, xs, ys = job.world, job.area.xs, job.area.ys
    order = -1 if job.first_row == "north" else 1
    strips = (
        world.ground(xs[None, :], ys[rows][::order, None], heights, job.scene.sea_level)
        for rows, heights in job.heights()
    )
    write_png(file, job.area.samples, strips, ground_colours(world.climate).tobytes())
    legend = {str(ground.value): ground.name.lower() for ground in Ground}
    return {"type": "uint8", "height_range": found_range(job), "legend": legend}


def write_features(job: Job, file: IO[bytes]) -> Facts:
    """Every feature within the rectangle of the samples, edges included, from the south."""
    props, xs, ys = job.world.props, job.area.xs, job.area.ys
    if props is None:
        raise UserError(f"{job.world.name} has no features. The world that has them is forest.")
    names = {feature.value: feature.name.lower() for feature in Feature}
    west, east, count = math.ceil(xs[0]), math.floor(xs[-1]) + 1, 0
    edges = [*np.ceil(ys).astype(np.int64).tolist(), math.floor(ys[-1]) + 1]
    rows_at_once = max(_FEATURE_BOX // max(east - west, 1), 1)
    file.write(b"x,y,feature\n")
    for rows in job.walk("searching") if east > west else ():
        end = min(edges[rows.stop], edges[-1])
        for south in range(edges[rows.start], end, rows_at_once):
            found = props.features((west, south, east, min(south + rows_at_once, end)), job.scene.sea_level)
            lines = zip(found.x.tolist(), found.y.tolist(), found.kind.tolist(), strict=True)
            file.write("".join(f"{x},{y},{names[kind]}\n" for x, y, kind in lines).encode())
            count += len(found.x)
    return {"features": count}
