"""One export: what is asked for, and the passes over its heights."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from viewer.output.export.area import Area, Pair
from viewer.progress import tracked
from viewer.scene import Scene, world_of
from viewer.worlds import World
from viewer.worlds.base import Floats
from viewer.worlds.place import Place

_KEPT_BYTES = 160 << 20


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
        return tracked(list(self.area.strips(from_north)), label, self.shows_progress)

    @property
    def place(self) -> Place | None:
        """Where the area lies, if it is cut from a map that has coordinates."""
        stored, (dx, dy) = self.world.stored, self.area.spacing
        if stored is None or stored.place is None:
            return None
        corner = stored.cell_at(float(self.area.xs[0]) - dx / 2, float(self.area.ys[-1]) + dy / 2)
        column, row = (round(cell, 8) for cell in corner)  # So that a whole map keeps its very corner.
        transform = stored.place.transform.window(column, row, dx / stored.spacing[0], dy / stored.spacing[1])
        return replace(stored.place, transform=transform)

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
