"""The controller against simulated machines, whose costs differ from the ones that it assumes."""

import math
import random
from itertools import pairwise

import pytest

from viewer.app.window.auto_quality import LADDER, SCALES, AutoQuality, Rung


@pytest.fixture(params=range(6))
def chance(request):
    return random.Random(request.param)


def work(rung, low_ms):
    return low_ms / 1000 * {"low": 1, "medium": 3.2, "high": 18}[rung.level] * (0.2 + 0.8 * rung.scale**2)


def run(auto, low_ms, seconds, chance, refresh=None, timed=True):
    """Each frame's rung. Frames vary by a tenth, one in fifty stalls, and a change of level stalls for a second."""
    rungs, clock = [auto.rung], 0.0
    while clock < seconds:
        busy = work(auto.rung, low_ms) * chance.uniform(0.9, 1.1) + 0.2 * (chance.random() < 0.02)
        busy += auto.rung.level != rungs[-1].level
        interval = math.ceil(busy * refresh) / refresh if refresh else max(busy, 1 / 60)
        rungs.append(auto.rung)
        auto.record(interval, busy if timed else None)
        clock += interval
    return rungs


def changes(rungs):
    return sum(a != b for a, b in pairwise(rungs))


def test_the_ladder_is_in_order_of_cost():
    assert all(a.cost < b.cost for a, b in pairwise(LADDER))


@pytest.mark.parametrize(("software", "refresh"), [(True, None), (False, 60), (False, 144)])
@pytest.mark.parametrize("low_ms", [0.3, 1, 2.5, 5, 9, 14, 20, 30, 45])
def test_it_settles_near_the_best_rung_that_holds_the_rate(software, refresh, low_ms, chance):
    auto = AutoQuality(software)
    run(auto, low_ms, 40, chance, refresh)
    later = run(auto, low_ms, 200, chance, refresh)
    usual = max(LADDER, key=later.count)
    assert changes(later) <= 4
    assert later.count(usual) > 0.97 * len(later)
    assert work(usual, low_ms) <= 1.1 * auto.budget
    better = LADDER[LADDER.index(usual) + 1 :]
    assert not better or work(better[0], low_ms) > 0.7 * auto.budget


def test_a_far_too_slow_machine_is_helped_within_two_seconds(chance):
    assert run(AutoQuality(True), 120, 2, chance)[-1] == LADDER[0]


def test_a_burst_of_hitches_changes_nothing():
    auto = AutoQuality(True)
    for seconds in [0.03] * 3 + [0.2, 0.2, 0.03, 0.2, 0.03] + [0.03] * 60:
        auto.record(seconds, seconds)
        assert auto.rung == AutoQuality(True).rung


def test_it_recovers_when_the_load_goes(chance):
    auto = AutoQuality(True)
    assert run(auto, 90, 10, chance)[-1].scale <= 0.5
    assert run(auto, 20, 60, chance)[-1] == Rung("low", 1.0)


def test_a_slow_display_costs_no_quality(chance):
    assert run(AutoQuality(False), 0.3, 30, chance, refresh=30)[-1] == LADDER[-1]


def test_without_a_timer_it_probes_ever_more_rarely(chance):
    auto = AutoQuality(False)
    run(auto, 4, 150, chance, 60, timed=False)
    later = run(auto, 4, 300, chance, 60, timed=False)
    assert changes(later) <= 2
    assert max(LADDER, key=later.count) == Rung("medium", 1.0)


def test_the_short_ladder_changes_only_the_scale(chance):
    assert {rung.level for rung in run(AutoQuality(False, SCALES), 0.1, 20, chance, 60)} == {"low"}
