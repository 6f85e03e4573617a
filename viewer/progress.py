"""Progress bars on standard error, for work that takes a while."""

import sys
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

_QUIET_SECONDS = 1.5
_by_default = False


def show_by_default() -> None:
    """For commands. A program that imports the library gets no bar unasked."""
    global _by_default
    _by_default = True


def tracked(items: Sequence[Item], label: str, shown: bool | None = None, is_long: bool = False) -> Iterator[Item]:
    """The items in turn. A bar appears after a second and a half, or at once for work known to be long."""
    started = time.monotonic()
    for done, item in enumerate(items):
        if (_by_default if shown is None else shown) and (is_long or time.monotonic() > started + _QUIET_SECONDS):
            from tqdm import tqdm  # Slow to import, so short jobs never do.

            layout = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
            pause = 0.2 if sys.stderr.isatty() else 5
            yield from tqdm(items[done:], label, len(items), False, initial=done, bar_format=layout, mininterval=pause)
            return
        yield item
