"""One export: what is asked for, and the passes over its heights."""

import math
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from viewer.output.export.area import Area, Pair
from viewer.scene import Scene, world_of
from viewer.worlds import World
from viewer.worlds.base import Floats

_KEPT_BYTES = 160 << 20
_QUIET_SECONDS = 1.5


@dataclass
class Job:
    scene: Scene
    area: Area
    height_range: Pair | None = None
    """The heights of 0 and 65535 in a 16-bit file. By default, the lowest and the highest in the area."""
    first_row: str = "north"
    shows_progress: bool = False

    lowest: float = field(default=math.inf, init=False)
    highest: float = field(default=-math.inf, init=False)
    has_gaps: bool = field(default=False, init=False)
    """These three are known after the first pass."""
    _kept: list[tuple[slice, Floats]] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self.world: World = world_of(self.scene)

    def walk(self, label: str, from_north: bool = False) -> Iterator[slice]:
        """The area's strips. A pass that takes a while shows a bar."""
        strips = list(self.area.strips(from_north))
        started = time.monotonic()
        for done, rows in enumerate(strips):
            if self.shows_progress and time.monotonic() > started + _QUIET_SECONDS:
                from tqdm import tqdm  # Slow to import, so short jobs never do.

                layout = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
                pause = 0.2 if sys.stderr.isatty() else 5
                yield from tqdm(
                    strips[done:], label, len(strips), False, initial=done, bar_format=layout, mininterval=pause
                )
                return
            yield rows

    def heights(self, label: str = "writing") -> Iterable[tuple[slice, Floats]]:
        """Each strip's rows and heights, in the file's order."""
        return self._kept or self._compute(label)

    def _compute(self, label: str) -> Iterator[tuple[slice, Floats]]:
        from_north = self.first_row == "north"
        for rows in self.walk(label, from_north):
            heights = self.world.grid(self.area.xs, self.area.ys[rows])
            lowest, highest = heights.min(), heights.max()
            if np.isnan(lowest):
                self.has_gaps = True
                lowest, highest = np.fmin.reduce(heights, None), np.fmax.reduce(heights, None)
            self.lowest, self.highest = float(np.fmin(self.lowest, lowest)), float(np.fmax(self.highest, highest))
            yield rows, heights[::-1] if from_north else heights

    def measure(self) -> None:
        """Make a first pass. Its heights are kept for the second if they are few enough."""
        keeps = 8 * math.prod(self.area.samples) <= _KEPT_BYTES
        self._kept = [strip for strip in self._compute("measuring") if keeps]
