"""The controller against simulated machines, whose costs differ from the ones that it assumes."""

import math
import random
from itertools import pairwise

import pytest

from viewer.app.window.auto_quality import SCALES, AutoQuality, Rung, ladder_for
from viewer.render.quality import AUTO_STEPS

LADDER = ladder_for(2560, 1440)


@pytest.fixture(params=range(6))
def chance(request):
    return random.Random(request.param)


def work(rung, low_ms):
    return low_ms / 1000 * (0.6, 0.8, 1, 1.35, 2, 3.6, 6.5)[rung.step] * (0.2 + 0.8 * rung.scale**2)


def run(auto, low_ms, seconds, chance, refresh=None, timed=True, reported=0.0):
    """Each frame's rung. Frames vary by a tenth, one in fifty stalls, and a change of tier stalls for a second."""
    rungs, clock = [auto.rung], 0.0
    while clock < seconds:
        busy = work(auto.rung, low_ms) * chance.uniform(0.9, 1.1) + 0.2 * (chance.random() < 0.02)
        busy += AUTO_STEPS[auto.rung.step].tier != AUTO_STEPS[rungs[-1].step].tier
        interval = math.ceil(busy * refresh) / refresh if refresh else max(busy, 1 / 60)
        rungs.append(auto.rung)
        auto.record(interval, busy if timed else None, reported)
        clock += interval
    return rungs


def changes(rungs):
    return sum(a != b for a, b in pairwise(rungs))


def test_the_ladder_is_in_order_of_cost():
    assert all(a.cost < b.cost for a, b in pairwise(LADDER))
    assert [rung.step for rung in ladder_for(1280, 720)] == list(range(len(AUTO_STEPS)))
    assert LADDER[0] == Rung(0, 0.5)


@pytest.mark.parametrize(("software", "refresh"), [(True, None), (False, 60), (False, 144)])
@pytest.mark.parametrize("low_ms", [0.3, 1, 2.5, 5, 9, 14, 20, 30, 45])
def test_it_settles_near_the_best_rung_that_holds_the_rate(software, refresh, low_ms, chance):
    auto = AutoQuality(software, LADDER)
    run(auto, low_ms, 40, chance, refresh)
    later = run(auto, low_ms, 200, chance, refresh)
    usual = max(LADDER, key=later.count)
    assert changes(later) <= 4
    assert later.count(usual) > 0.97 * len(later)
    assert work(usual, low_ms) <= 1.1 * auto.budget
    better = LADDER[LADDER.index(usual) + 1 :]
    assert not better or work(better[0], low_ms) > 0.7 * auto.budget


def test_a_far_too_slow_machine_is_helped_within_two_seconds(chance):
    assert run(AutoQuality(True, LADDER), 150, 2, chance)[-1] == LADDER[0]


def test_a_burst_of_hitches_changes_nothing():
    auto = AutoQuality(True, LADDER)
    for seconds in [0.03] * 3 + [0.2, 0.2, 0.03, 0.2, 0.03] + [0.03] * 60:
        auto.record(seconds, seconds)
        assert auto.rung == AutoQuality(True, LADDER).rung


def test_it_recovers_when_the_load_goes(chance):
    auto = AutoQuality(True, LADDER)
    assert run(auto, 90, 10, chance)[-1].scale < 1
    assert run(auto, 20, 60, chance)[-1] == Rung(3)


def test_a_slow_display_costs_no_quality(chance):
    assert run(AutoQuality(False, LADDER), 0.3, 30, chance, refresh=30)[-1] == LADDER[-1]


@pytest.mark.parametrize("refresh", [24, 30, 50])
def test_nor_does_it_without_a_timer(chance, refresh):
    rungs = run(AutoQuality(False, LADDER), 0.3, 30, chance, refresh, timed=False, reported=1 / refresh)
    assert min(rungs) == rungs[0] < rungs[-1] == LADDER[-1]


@pytest.mark.parametrize("refresh", [24, 30, 50])
@pytest.mark.parametrize("reported", [0, 1 / 60])
def test_a_display_that_is_slower_than_it_says_is_found_out_and_then_forgotten(chance, refresh, reported):
    auto = AutoQuality(False, LADDER)
    run(auto, 0.3, 20, chance, refresh, False, reported)
    assert set(run(auto, 0.3, 60, chance, refresh, False, reported)) == {LADDER[-1]}
    run(auto, 0.3, 2, chance, 60, False, reported)
    assert auto.budget == pytest.approx(1 / 60)


@pytest.mark.parametrize("low_ms", [5, 9, 14, 20, 30])
def test_a_slow_gpu_is_not_taken_for_a_slow_display(chance, low_ms):
    auto = AutoQuality(False, LADDER)
    run(auto, low_ms, 40, chance, 60, timed=False)
    later = run(auto, low_ms, 100, chance, 60, timed=False)
    assert work(max(LADDER, key=later.count), low_ms) < 1 / 60


def test_without_a_timer_it_probes_ever_more_rarely(chance):
    auto = AutoQuality(False, LADDER)
    run(auto, 4, 150, chance, 60, timed=False)
    later = run(auto, 4, 300, chance, 60, timed=False)
    assert changes(later) <= 2
    assert max(LADDER, key=later.count) == Rung(5)


def test_the_short_ladder_changes_only_the_scale(chance):
    assert len({rung.step for rung in run(AutoQuality(False, SCALES), 0.1, 20, chance, 60)}) == 1
