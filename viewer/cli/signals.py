"""Every request to end the program unwinds the main thread as Ctrl+C does, so that `finally` blocks run."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

_NAMES = ("SIGHUP", "SIGTERM", "SIGBREAK")  # A closed terminal, `kill`, and Ctrl+Break on Windows.
_RETRY_SECONDS = 0.05
_CONSOLE_ENDINGS = (2, 5, 6)  # CTRL_CLOSE_EVENT, CTRL_LOGOFF_EVENT and CTRL_SHUTDOWN_EVENT.
_CONSOLE_SECONDS = 5.0  # All that Windows allows after one of those.

_console_handlers: list[object] = []  # Windows may be inside one as the program ends, so none is ever freed.


class Terminated(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


def number_of(interruption: BaseException | None) -> int:
    return interruption.number if isinstance(interruption, Terminated) else signal.SIGINT


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """Only the first signal counts: a closing terminal sends two, and the second must not cut the tidying short.

    A signal that the caller ignores, as `nohup` does, or handles itself, is left alone.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    is_unwinding, usual_hook = False, sys.unraisablehook

    def unwind(number: int, _frame: object) -> None:
        nonlocal is_unwinding
        if not is_unwinding:
            is_unwinding = True
            raise Terminated(number)

    def try_again(lost: Any) -> None:
        """Python drops an exception that is raised in a destructor, or in a callback from C such as a window's."""
        nonlocal is_unwinding
        if isinstance(lost.exc_value, KeyboardInterrupt):
            timer = threading.Timer(_RETRY_SECONDS, _thread.interrupt_main, [number_of(lost.exc_value)])
            stack.callback(timer.cancel)
            timer.start()
            is_unwinding = False
        else:
            usual_hook(lost)

    with ExitStack() as stack:
        for number in (getattr(signal, name) for name in _NAMES if hasattr(signal, name)):
            if signal.getsignal(number) == signal.SIG_DFL:
                stack.callback(signal.signal, number, signal.signal(number, unwind))
        stack.callback(setattr, sys, "unraisablehook", usual_hook)
        sys.unraisablehook = try_again
        stack.callback(_watch_console().set)
        yield


def _watch_console() -> threading.Event:
    """Returns an event to set once the main thread has unwound.

    Windows reports a closing console in a thread of its own, and ends the process as soon as the handler returns.
    """
    unwound = threading.Event()
    if sys.platform == "win32":
        import ctypes

        def hold_open(event: int) -> bool:
            if event not in _CONSOLE_ENDINGS or unwound.is_set():
                return False
            _thread.interrupt_main(signal.SIGBREAK)
            unwound.wait(_CONSOLE_SECONDS)
            return True

        _console_handlers.append(ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_ulong)(hold_open))
        ctypes.WinDLL("kernel32").SetConsoleCtrlHandler(_console_handlers[-1], True)
    return unwound
