"""The checks that every reader of height maps makes before it allocates anything, and the errors that they share."""

import importlib.util
import os
import sys
from pathlib import Path

from viewer.errors import UserError

MAX_SQUARE = 25000
MAX_SIDE = 1_000_000
MAX_FILES = 20_000
INSTALL = 'In the clone, run: pip install ".[geo]"'


class TooLarge(UserError):
    pass


def check_size(path: Path, width: int, height: int) -> None:
    if min(width, height) < 1:
        raise UserError(f"{path} has {width}x{height} samples. A height map needs at least one.")
    if width * height > MAX_SQUARE**2 or max(width, height) > MAX_SIDE:
        raise TooLarge(
            f"{path} is too large at {width}x{height}: the limit is {MAX_SQUARE}x{MAX_SQUARE}, or as many samples "
            f"with no side over {MAX_SIDE}. Crop it or reduce it."
        )


def check_count(path: Path, files: int) -> None:
    if files > MAX_FILES:
        raise TooLarge(
            f"{path} holds too many files: the limit is {MAX_FILES}. Put the tiles in a folder of their own."
        )


def check_readable(path: Path) -> None:
    if not os.path.isfile(path):
        raise UserError(f"{path} is not there. Check its name. If it has moved, put it beside the scene that names it.")
    if not start_of(path, 1):
        raise UserError(f"{path} is empty. Download it or export it again.")


def start_of(path: Path, length: int = 4096) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(length)
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}. Check its permissions.") from error


def damaged(path: Path, reason: object) -> UserError:
    detail = " ".join(str(reason).split())[:200].rstrip(".")
    return UserError(f"{path} is truncated or damaged ({detail}). Download it or export it again.")


def is_installed(module: str) -> bool:
    """Without importing it, which is slow."""
    return sys.modules[module] is not None if module in sys.modules else importlib.util.find_spec(module) is not None


def needs(path: Path, module: str) -> UserError:
    return UserError(f"{path} needs {module}, an optional extra. {INSTALL}")
