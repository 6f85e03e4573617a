"""Explore a landscape in a window. Press F1 there for the keys, and Tab for the control panel."""

import argparse
from contextlib import closing, nullcontext
from pathlib import Path

from viewer.app.messages import Messages
from viewer.app.session import Session
from viewer.cli import options
from viewer.errors import UserError
from viewer.scene import SETTINGS

DEFAULT_SOURCE = "xmountains"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser, required=False)
    parser.add_argument("--fullscreen", action="store_true", help="Fill the screen.")
    parser.add_argument("--tour", action="store_true", help="Start with the autopilot flying.")
    parser.add_argument(
        "--screenshot-dir", metavar="DIR", type=Path,
        help="Where screenshots, saved scenes and exports go (default: the current folder).",
    )  # fmt: skip
    options.add_view(parser)


def run(args: argparse.Namespace) -> None:
    try:
        _explore(args)
    except ImportError as error:
        reason = " ".join(str(error).split())[:200]
        remedy = "Reinstall terrain-viewer with its dependencies. The graphics driver is not the cause."
        raise UserError(f"a library that the window needs cannot be loaded ({reason}).\n{remedy}") from error


def _explore(args: argparse.Namespace) -> None:
    # Imported here, so that --help needs no OpenGL.
    from viewer.app.application import Application
    from viewer.app.flight.places import data_folder
    from viewer.app.saving import check_folder
    from viewer.app.window import Window

    messages, folder = Messages(), (args.screenshot_dir or Path()).expanduser().absolute()
    # A folder that was not asked for is no reason to stop.
    with nullcontext() if args.screenshot_dir else messages.reporting():
        check_folder(folder)
    with messages.showing_notices():
        session = Session(options.scene_from(args, DEFAULT_SOURCE), messages)
        if args.tour:
            session.toggle_tour()
        size = (session.scene.width, session.scene.height)
        is_default = args.size is None and size == (SETTINGS["width"].default, SETTINGS["height"].default)
        with closing(Window(size, follow_dpi=is_default, fullscreen=args.fullscreen)) as window:
            Application(window, session, folder, data_folder()).run()
