"""Chooses how finely to sample frames in flight, so as to hold a frame rate. It sees only numbers."""

import math
from statistics import median
from typing import NamedTuple

from viewer.render.quality import AUTO_STEPS

# Frame times in software for each of AUTO_STEPS, against that of `low`. Only their rough ratios matter.
_STEP_COSTS = (0.68, 0.82, 1.0, 1.3, 1.8, 3.0, 5.0)
_FIXED_SHARE = 0.25  # The part of a frame's time that its size does not change.
_FEWEST_PIXELS = 1280 * 720  # A smaller picture enlarged looks worse than sparser samples do, and is hardly quicker.
_FIRST_STEPS = {True: 2, False: 5}  # In software, and on a GPU.


class Rung(NamedTuple):
    step: int
    """Its place in AUTO_STEPS."""
    scale: float = 1.0
    """Below 1, a smaller picture is drawn and enlarged."""

    @property
    def cost(self) -> float:
        return _STEP_COSTS[self.step] * (_FIXED_SHARE + (1 - _FIXED_SHARE) * self.scale**2)


def ladder_for(width: int, height: int) -> tuple[Rung, ...]:
    """The rungs for the natural look, in order of cost. Below the fastest step, a large window is scaled."""
    halvings = math.log2(width * height / _FEWEST_PIXELS)
    count = max(round(halvings), 0)
    scaled = (Rung(0, 2 ** (-halvings * n / count / 2)) for n in range(count, 0, -1))
    return *scaled, *map(Rung, range(len(_STEP_COSTS)))


SCALES = tuple(Rung(_FIRST_STEPS[True], scale) for scale in (0.4, 0.5, 0.6, 0.7, 0.85, 1.0))
"""The ladder for pictures that are drawn whole in every frame, such as the mines."""

_SETTLING_FRAMES = 3  # After a change these pay for new caches and shaders, and are not counted.
_SAMPLE_SECONDS, _SAMPLE_FRAMES = 0.5, 5
_TOO_SLOW, _FULL, _ROOMY = 1.1, 0.95, 0.85  # Shares of the time that a frame may take.
_PATIENCE = {False: 2, True: 5}  # Samples before a step up: within a tier, and to another.
_LIGHTER = 0.9  # A step up that was refused waits for the load to fall to this, so that noise cannot bring it about.
_ALIKE = 0.93  # The ratio within which two intervals count as the same.
_FAR_LESS = 2.2  # Vsync can hide a halving of the work, but no more.
_TRIAL_SECONDS = 3.0
_FIRST_BAN = 20.0  # Seconds before a rung that was too slow is tried again. Each failure makes it four times as long.


class AutoQuality:
    """It steps down at once and climbs one rung at a time, only when the next is predicted to fit."""

    def __init__(self, is_software: bool, ladder: tuple[Rung, ...]) -> None:
        self._aim = 1 / 30 if is_software else 1 / 60
        self._refresh = self._held_to = 0.0  # A slow screen's period: as it is reported, and as it has been found.
        self._descent: tuple[int, float] | None = None  # The rung and the interval at which stepping down began.
        self._ladder, self._is_software = ladder, is_software
        self._index = max(n for n, rung in enumerate(ladder) if rung.step <= _FIRST_STEPS[is_software])
        self._clock = self._on_trial_until = 0.0
        self._bans: dict[int, tuple[float, float]] = {}  # By rung: when its ban ends, and how long that was.
        self._unsettled = _SETTLING_FRAMES
        self._slow = 0  # Samples in a row.
        self._recent: list[float] = []  # The drawing times of the samples that will decide on a step up.
        self._refused_at = 0.0  # The drawing time at which the next rung was found not to fit.
        self._intervals: list[float] = []
        self._busy: list[float] = []

    @property
    def rung(self) -> Rung:
        return self._ladder[self._index]

    @property
    def budget(self) -> float:
        """The seconds that a frame may take. Nothing is gained by outrunning the screen."""
        return max(self._aim, self._refresh, self._held_to)

    def restart(self) -> None:
        """The work has changed, as with another world or size, so what was learnt no longer holds."""
        self._bans.clear()
        self._move_to(self._index)

    def record(self, interval: float, busy: float | None, refresh: float = 0.0) -> None:
        """Note a frame: the seconds since the one before, and how many of them went on drawing, if that is known.

        Waiting for the display makes every interval alike, so only `busy` can show that there is time to spare.
        `refresh` is the screen's period, if that is known.
        """
        self._refresh = refresh
        if self._unsettled:
            self._unsettled -= 1
            return
        self._clock += interval
        self._intervals.append(interval)
        if busy:
            self._busy.append(busy)
        # Medians, so that a hitch counts for nothing, and does not cut a sample down to a few noisy frames either.
        count, usual = len(self._intervals), median(self._intervals)
        if count >= _SAMPLE_FRAMES and count * usual >= _SAMPLE_SECONDS:
            if self._busy and not self._is_software:  # A GPU that misses vsync in one frame of four judders.
                usual = sorted(self._intervals)[3 * count // 4]
            sample = usual, median(self._busy) if self._busy else None, min(self._busy or self._intervals)
            self._intervals, self._busy = [], []
            self._judge(*sample)

    def _judge(self, interval: float, busy: float | None, quickest: float) -> None:
        if interval < _ALIKE * self._held_to:
            self._held_to = interval
        # Slow frames with little work in them come from a slow display, and a worse picture would not help.
        if interval > _TOO_SLOW * self.budget and (busy is None or busy > _FULL * self.budget):
            if busy or not self._is_held_back(interval):
                self._step_down(busy or interval, quickest)
            return
        self._slow, self._descent = 0, None
        above = self._index + 1
        if above == len(self._ladder) or any(
            end > self._clock for rung, (end, _) in self._bans.items() if rung <= above
        ):
            return
        self._recent.append(busy or 0)
        if len(self._recent) < _PATIENCE[AUTO_STEPS[self._ladder[above].step].tier != AUTO_STEPS[self.rung.step].tier]:
            return
        usual, self._recent = median(self._recent), []
        if usual * self._ladder[above].cost / self.rung.cost >= _ROOMY * self.budget:
            self._refused_at = self._refused_at or usual
        elif not self._refused_at or usual < _LIGHTER * self._refused_at:
            self._move_to(above)
            self._on_trial_until = self._clock + _TRIAL_SECONDS

    def _is_held_back(self, interval: float) -> bool:
        """With no timer, a screen that is slower than it says shows only in that far less work takes just as long."""
        index, before = self._descent = self._descent or (self._index, interval)
        if not _ALIKE < interval / before < 1 / _ALIKE:
            self._descent = (self._index, interval)
        elif self._ladder[index].cost > _FAR_LESS * self.rung.cost:
            self._held_to, self._descent = interval, None
            self._bans.clear()
            self._move_to(index)
            return True
        return False

    def _step_down(self, seconds: float, quickest: float) -> None:
        """It takes two slow samples in a row, or one without a single quick frame. A burst of hitches is neither."""
        self._recent, self._slow = [], self._slow + 1
        if self._index == 0 or (self._slow < 2 and quickest < 2.5 * self.budget):
            return
        _, length = self._bans.get(self._index, (0.0, _FIRST_BAN / 4))
        self._bans[self._index] = (self._clock + 4 * length, 4 * length)
        # A step up that fails is just taken back, since the rung below is known to fit.
        affordable = self.rung.cost * (1 if self._clock < self._on_trial_until else self.budget / seconds)
        self._move_to(max((n for n in range(self._index) if self._ladder[n].cost <= affordable), default=0))

    def _move_to(self, index: int) -> None:
        self._index, self._unsettled = index, _SETTLING_FRAMES
        self._on_trial_until = 0.0
        self._slow, self._recent, self._refused_at = 0, [], 0.0
        self._intervals, self._busy = [], []
