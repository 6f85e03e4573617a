"""How long the GPU spends on a frame, learnt without waiting for it."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

import moderngl

_FRAMES_LATE = 5  # Drivers queue at most three frames, so a result of this age is there for the asking.


class GpuTimer:
    def __init__(self, ctx: moderngl.Context) -> None:
        self._queries = deque(ctx.query(time=True) for _ in range(_FRAMES_LATE))
        self._used = 0
        self.seconds: float | None = None
        """The time of a recent frame. None at first, and on drivers whose timers stand still."""

    @contextmanager
    def timing(self) -> Iterator[None]:
        self._queries.rotate()
        query = self._queries[0]
        if self._used >= _FRAMES_LATE:
            self.seconds = query.elapsed * 1e-9 or None
        self._used += 1
        with query:
            yield
