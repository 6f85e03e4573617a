"""Drawing that can be put down and taken up again.

A long job is a generator that yields after each short piece. So no draw call is long enough for a driver's watchdog,
and a window can answer keys between pieces. Other drawing may come in between, so each piece sets all the GL state and
uniforms that it needs, and leaves every switch off.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import TypeVar

Result = TypeVar("Result")
Steps = Generator[None, None, Result]


def run(steps: Steps[Result]) -> Result:
    """Do all of a job now."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def between(steps: Steps[Result], resume: Callable[[], None]) -> Steps[Result]:
    """The same job, which calls `resume` whenever it is taken up again."""
    with closing(steps):
        while True:
            try:
                next(steps)
            except StopIteration as end:
                return end.value
            yield
            resume()
