"""Write part of a world as a file, with a JSON sidecar that records its scene and its scale.

  --layer height     .png .r16 .raw (16 bits), .npy .tif (float32), .glb .stl (meshes)
  --layer ground     .png, whose indices are ground types
  --layer features   .csv of x,y,feature

Row 0 is the north edge, except with --preset unity.
"""

import argparse
import warnings
from pathlib import Path

from viewer.camera import COORDINATE_LIMIT
from viewer.cli import options
from viewer.errors import Notice, UserError
from viewer.formats.sidecar import sidecar_path
from viewer.output.export import FORMATS, export, format_of
from viewer.output.export.area import Area, Pair, Size, choose_area
from viewer.output.export.job import Job
from viewer.output.export.presets import PRESETS, Preset
from viewer.params import Param
from viewer.scene import SETTINGS, Scene, world_of
from viewer.text import range_of
from viewer.worlds import BUILT_IN

_ORIGIN = Param("--origin", 0.0, "The south-west sample. By default 0,0, or round a scene's camera.",
                -COORDINATE_LIMIT, COORDINATE_LIMIT)  # fmt: skip
_SAMPLES = Param("--samples", 1, "Columns and rows (default 1025x1025, or 513x513 for a mesh).", 1, 1_000_000)
_SPACING = Param(
    "--spacing", 1.0, "The distance between samples (default 1). SX,SY gives each axis its own.", 1e-4, 1e6
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="Its ending is its format.")
    for param, metavar in ((_ORIGIN, "X,Y"), (_SAMPLES, "WxH"), (_SPACING, "S")):
        parser.add_argument(param.name, metavar=metavar, help=param.help)
    parser.add_argument("--layer", choices=FORMATS, default="height", help="What to write (default height).")
    parser.add_argument("--range", metavar="MIN,MAX", help="The heights of 0 and 65535, so that tiles share a scale.")
    parser.add_argument("--preset", choices=PRESETS, help="Suit an engine, and print what to type into it.")
    parser.add_argument("--exaggeration", metavar="K", help=SETTINGS["exaggeration"].help)


def _pair(param: Param, text: str | None, form: str, counts: tuple[int, ...]) -> Pair | None:
    if text is None:
        return None
    parts = options.split(text, param.name, form, counts)
    return param.check(parts[0]), param.check(parts[-1])


def _area(args: argparse.Namespace, scene: Scene, preset: Preset | None) -> Area:
    world = world_of(scene)
    origin, spacing = _pair(_ORIGIN, args.origin, "X,Y", (2,)), _pair(_SPACING, args.spacing, "S or SX,SY", (1, 2))
    samples: Size | None = None
    if args.samples is not None:
        width, height = map(_SAMPLES.check, options.split_size(args.samples, "--samples"))
        samples = width, height
    usual_side = preset.usual_side if preset else 513 if format_of(args.output, args.layer).is_mesh else 1025
    centre = None if args.source in BUILT_IN else (scene.camera.x, scene.camera.y)
    area = choose_area(world, origin, samples, spacing, usual_side, centre)
    if preset and preset.sides:
        side = min(preset.sides, key=lambda valid: abs(valid - max(area.samples)))
        if samples and samples != (side, side):
            sides = ", ".join(map(str, preset.sides))
            warnings.warn(f"{args.preset} takes squares of {sides}, so this is {side}x{side}.", Notice, stacklevel=1)
        return choose_area(world, origin, (side, side), spacing, usual_side, centre)
    if preset and area.spacing[0] != area.spacing[1]:
        if spacing:
            raise UserError(f"{args.preset} needs square cells. Give --spacing one number.")
        step = max(area.spacing) if samples else min(area.spacing)
        return choose_area(world, origin, samples, (step, step), usual_side, centre)
    return area


def run(args: argparse.Namespace) -> None:
    path, preset = args.output, PRESETS.get(args.preset)
    format_of(path, args.layer)
    if preset and args.layer == "height" and path.suffix.lower() not in preset.suffixes:
        raise UserError(f"{args.preset} reads its heights from {' or '.join(preset.suffixes)}. Rename {path}.")
    height_range = None if args.range is None else range_of(args.range, "--range")
    scene = options.scene_from(args)
    if path.is_file() and Path(args.source).is_file() and path.samefile(args.source):
        raise UserError(f"{path} is the source. Choose another name for the output.")
    # An engine reads a mask as an ordinary image, so only heights are ever flipped.
    first_row = preset.first_row if preset and args.layer == "height" else "north"
    job = Job(scene, _area(args, scene, preset), height_range, first_row, shows_progress=True)
    facts = export(job, path, args.layer, preset)

    print(f"wrote {path} and {sidecar_path(path).name}")
    print(
        "samples: {}x{}\norigin: {!r},{!r}\nspacing: {:.12g} x {:.12g}".format(
            *facts["samples"], *facts["origin"], *facts["spacing"]
        )
    )
    if "height_range" in facts:
        print("range: {:.9g} to {:.9g}".format(*facts["height_range"]))
    for name in facts.keys() & {"triangles", "features"}:
        print(f"{name}: {facts[name]}")
    if facts.get("missing") is not None:
        print("missing heights are stored as 0")
    if preset and "engine" in facts:
        print(f"\n{preset.title}")
        print("\n".join(f"  {name}: {value}" for name, value in facts["engine"].items()))
        if job.world.stored and not job.world.stored.has_scale:
            print("The map has no scale of its own. Give it one with --set spacing=METRES --set range=MIN,MAX.")
        elif job.world.unit != "metres":
            print(f"This takes the world's {job.world.unit} as metres.")
            across, up = 1 / job.world.metre, scene.exaggeration / job.world.metre
            print(f"For the size that a walker sees here, multiply widths by {across:g} and heights by {up:g}.")
