"""Takes a world out: as a height map, a mask, a mesh or a list of features, each with its sidecar."""

import math
import os
import shutil
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import IO, NamedTuple

from viewer.errors import UserError
from viewer.formats import tiff
from viewer.formats.atomic import fill_new, make_folder, replacing_together
from viewer.formats.overwriting import check_export
from viewer.formats.part_files import remove_leftovers
from viewer.formats.scene_file import scene_to_table
from viewer.formats.screenshot import dated_name
from viewer.formats.sidecar import encode_sidecar, sidecar_path
from viewer.output.export import meshes, rasters
from viewer.output.export.area import Area, area_round
from viewer.output.export.job import Job
from viewer.output.export.presets import PRESETS, Preset
from viewer.output.export.rasters import Facts
from viewer.scene import Scene, world_of
from viewer.worlds.capabilities import StoredMap
from viewer.worlds.heightmap.data import Setting


class Format(NamedTuple):
    write: Callable[[Job, IO[bytes]], Facts]
    sample_bytes: int
    """The least that a sample takes on the disk."""
    max_side: int = 65537
    """The file may have as many samples as a square of this side."""
    is_mesh: bool = False
    is_quantised: bool = False


_RAW = Format(rasters.write_raw, 2, is_quantised=True)
_TIFF = Format(rasters.write_tiff, 4, math.isqrt(tiff.MAX_BYTES // 4))
FORMATS = {
    "height": {
        ".png": Format(rasters.write_grey_png, 0, is_quantised=True), ".r16": _RAW, ".raw": _RAW,
        ".npy": Format(rasters.write_npy, 4), ".tif": _TIFF, ".tiff": _TIFF,
        ".glb": Format(meshes.write_glb, 36, 4097, is_mesh=True),
        ".stl": Format(meshes.write_stl, 100, 4097, is_mesh=True),
    },
    "ground": {".png": Format(rasters.write_mask, 0)},
    "features": {".csv": Format(rasters.write_features, 0)},
}  # fmt: skip


def format_of(path: Path, layer: str) -> Format:
    if path.suffix.lower() not in FORMATS[layer]:
        raise UserError(
            f"the {layer} layer cannot be written to {path}. End the name with {', '.join(FORMATS[layer])}."
        )
    return FORMATS[layer][path.suffix.lower()]


def _check(job: Job, path: Path, layer: str) -> None:
    kind, (width, height) = format_of(path, layer), job.area.samples
    count = math.prod(job.area.extent) if layer == "features" else width * height
    if count > kind.max_side**2 or max(width, height) > 1_000_000:
        raise UserError(
            f"{width}x{height} at that spacing is too large for {path.suffix}: the limit is "
            f"{kind.max_side}x{kind.max_side}. Give fewer --samples, or export it in tiles."
        )
    if kind.is_mesh and min(width, height) < 2:
        raise UserError(f"a mesh needs at least 2x2 samples, not {width}x{height}. Give more --samples.")
    if job.height_range and not kind.is_quantised:
        raise UserError("--range sets the scale of 16-bit heights: .png, .r16 or .raw. Leave it out here.")
    check_export(path, job.scene)
    remove_leftovers(path.parent)  # They may be what fills the disk.
    if os.path.isdir(path.parent) and (free := shutil.disk_usage(path.parent).free) < kind.sample_bytes * count:
        needed = int(kind.sample_bytes * count)
        raise UserError(f"{path} needs {needed >> 20} MB, and its disk has {free >> 20} MB free. Make room for it.")


def export(job: Job, path: Path, layer: str = "height", preset: Preset | None = None) -> Facts:
    """Write the file and its sidecar, or else neither. Returns what the sidecar says."""
    _check(job, path, layer)
    world, area, climate = job.world, job.area, job.world.climate
    lines = (climate.sand_line, climate.rock_line, climate.snow_line, climate.cliff_slope)
    unscaled = world.stored is not None and not world.stored.has_scale
    with replacing_together(path, sidecar_path(path)) as (data, sidecar):
        with data.open("wb") as file:
            written = format_of(path, layer).write(job, file)
        facts = {
            "layer": layer, "origin": area.origin, "samples": area.samples, "spacing": area.spacing,
            "first_row": job.first_row, "unit": None if unscaled else world.unit, **written,
        }  # fmt: skip
        if place := job.place:
            facts["place"] = {"crs": place.crs, "transform": place.transform}
        if preset and layer == "height":
            facts["engine"] = preset.settings(area, facts["height_range"])
        if not unscaled:
            facts["setting"] = Setting(world.metre, job.scene.sea_level, *lines)._asdict()
        sidecar.write_bytes(encode_sidecar({**facts, "scene": scene_to_table(job.scene, path.parent)}))
    return facts


def export_around(scene: Scene, folder: Path) -> Path:
    """Write a 16-bit PNG of the ground round the camera, in a size that Unreal takes, under a new name."""
    world, camera, preset = world_of(scene), scene.camera, PRESETS["unreal"]
    side = preset.usual_side
    if world.stored:
        area = _within(world.stored, area_round(camera.x, camera.y, (side, side), world.stored.spacing))
    else:
        spacing = 2.0 ** round(math.log2(world.view_distance / 2 / side))
        area = area_round(camera.x, camera.y, (side, side), (spacing, spacing))
    make_folder(folder)
    name = dated_name(scene, "-heights.png")
    return fill_new(folder / name, lambda path: export(Job(scene, area), path, preset=preset))


def _within(stored: StoredMap, area: Area) -> Area:
    """The area moved onto the map and, if the map is the smaller, with its samples closer together."""
    if stored.wraps:
        return area
    origin, spacing = [], []
    for start, reach, step, count in zip(area.origin, area.extent, area.spacing, stored.size, strict=True):
        room = (count - 1) * step
        origin.append(max(min(start, room - reach), 0.0))
        spacing.append(step * min(max(room, step / 4) / reach, 1))
    return replace(area, origin=(origin[0], origin[1]), spacing=(spacing[0], spacing[1]))
