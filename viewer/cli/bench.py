"""Measure frame times along a fixed flight: by default for every world, in both renderers, on low quality.

Likeness (SSIM) and sharpness compare up to five frames with the finished `high` pictures of their scenes.
F is the time of a trivial full-screen pass. `table` is the voxel renderer's search for the visible ground,
and `march` the same slices marched by every sample.
"""

import argparse
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from viewer.cli import options
from viewer.errors import UserError
from viewer.formats.atomic import make_folder
from viewer.output.benchmark import measure
from viewer.output.stills import headless_renderer
from viewer.params import Param
from viewer.render.quality import AUTO_STEPS
from viewer.scene import Scene
from viewer.worlds import BUILT_IN

_FRAMES = Param("frames", 200, "Frames to time in each case (default 200).", 1, 100_000)
_STEP = Param("step", 1, f"Fly at this step of auto quality: 1 is the fastest, and {len(AUTO_STEPS)} is high.",
              1, len(AUTO_STEPS))  # fmt: skip
_ROW = "{:16}{:9}{:8}{:>8}{:>8}{:>10}{:>11}{:>7}{:>7}{:>8}{:>8}{:>8}"
_HEADINGS = ("world", "renderer", "quality", "median", "p99", "likeness", "sharpness", "F", "in F", "Python", "table",
             "march")  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser, required=False)
    parser.add_argument("--frames", metavar="N", default=_FRAMES.default, help=_FRAMES.help)
    parser.add_argument("--json", action="store_true", help="Print a list, with one object for each case.")
    parser.add_argument("--step", metavar="N", help=_STEP.help)
    parser.add_argument("--keep", metavar="DIR", type=Path, help="Write every 10th frame there, with its scene.")
    options.add_view(parser)


def _cases(args: argparse.Namespace) -> Iterator[Scene]:
    for source in [args.source] if args.source else BUILT_IN:
        scene = options.scene_from(args, source)
        for renderer in [args.renderer] if args.renderer else ("mesh", "voxel"):
            yield replace(scene, renderer=renderer, quality="low" if scene.quality == "auto" else scene.quality)


def _row(case: dict[str, Any]) -> str:
    times = [f"{case[name]:.1f}" for name in ("median_ms", "p99_ms")]
    scores = ["" if case[name] is None else f"{case[name]:.3f}" for name in ("likeness", "sharpness")]
    in_floors = f"{case['median_ms'] / case['floor_ms']:.1f}"
    marches = [f"{case[name]:.1f}" if name in case else "" for name in ("table_ms", "march_ms")]
    names = (case["world"], case["renderer"], f"step {case['step']}" if case["step"] else case["quality"])
    return _ROW.format(
        *names, *times, *scores, f"{case['floor_ms']:.2f}", in_floors, f"{case['python_ms']:.2f}", *marches
    )


def run(args: argparse.Namespace) -> None:
    frames, scenes, results = _FRAMES.check(args.frames), list(_cases(args)), []
    step = None if args.step is None else _STEP.check(args.step)
    if step and args.quality not in (None, "auto"):
        raise UserError("--step chooses the quality. Leave out --quality.")
    if args.keep:
        make_folder(args.keep, "--keep")
    with headless_renderer() as renderer:
        if max(scenes[0].width, scenes[0].height) > (limit := min(renderer.gpu.max_size // 2, 8192)):
            raise UserError(f"this driver can be timed at up to {limit}x{limit}. Give a smaller --size.")
        if not args.json:
            print(f"{renderer.gpu.driver}; {scenes[0].width}x{scenes[0].height}; {frames} frames; times in ms")
            print(_ROW.format(*_HEADINGS))
        for scene in scenes:
            results.append(measure(renderer, scene, frames, step, args.keep))
            if not args.json:
                print(_row(results[-1]), flush=True)
    if args.json:
        print(json.dumps(results, indent=2))
