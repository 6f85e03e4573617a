"""Standard output and error, either of which may be closed, full, or on a terminal that has gone."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast


class OutputLost(OSError):
    """Standard output cannot be written."""


class _Guarded:
    """After its first failure the stream leads nowhere, so that Python does not fail on it again at exit."""

    def __init__(self, stream: TextIO, is_needed: bool) -> None:
        self._stream, self._is_needed = stream, is_needed

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        self._attempt(self._stream.writelines, lines)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., object], *arguments: object) -> None:
        try:
            action(*arguments)
        except OSError as error:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if self._is_needed:
                raise OutputLost(error.errno, error.strerror) from error


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A message or a progress bar that cannot be shown never stops the work. Lost output raises OutputLost."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # A pipe on Windows may not have the letters of a file's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    with ExitStack() as stack:
        nowhere = stack.enter_context(open(os.devnull, "w", errors="replace"))  # For a stream that was never open.
        stack.enter_context(redirect_stdout(cast(TextIO, _Guarded(sys.stdout or nowhere, is_needed=True))))
        stack.enter_context(redirect_stderr(cast(TextIO, _Guarded(sys.stderr or nowhere, is_needed=False))))
        try:
            yield
        finally:
            with suppress(OutputLost):
                sys.stdout.flush()
