"""Draw a picture, with no window. The PNG carries its scene, so it can be opened as a SOURCE."""

import argparse
from pathlib import Path

from viewer.cli import options
from viewer.output.stills import write_still


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    parser.add_argument("-o", "--output", metavar="FILE.png", type=Path, help="By default, a new file in this folder.")
    parser.add_argument("--depth", metavar="FILE.npy", type=Path, help="Also write each pixel's distance, as float32.")
    options.add_view(parser)


def run(args: argparse.Namespace) -> None:
    path = write_still(options.scene_from(args), args.source, args.output, args.depth)
    if args.output is None:
        print(path)
