import itertools
import tracemalloc

import numpy as np
import pytest

import viewer
from viewer.worlds import get_world

# (fdim, smoothing, cross, exponent, crease), measured on Stephen Booth's C program.
QUOTED = [(0.65, 1, 1, 1.201, 0.937), (0.65, 0, 0, 1.227, 3.59), (1.0, 1, 1, 1.819, 0.8), (0.65, 7, 1, 1.122, 0.997)]
LAGS = (2, 4, 8, 16, 32)


def bend(heights, lag):
    return np.abs(heights[:, : -2 * lag] - 2 * heights[:, lag:-lag] + heights[:, 2 * lag :])


def crease(heights):
    by_column = bend(heights, 1).mean(axis=0)
    return by_column[63::64].mean() / by_column.mean()


def check_statistics(fdim, smoothing, cross, expected_exponent, expected_crease):
    params = {"fdim": fdim, "smoothing": smoothing, "cross": bool(cross)}
    heights = get_world("xmountains", 1, params).nodes(0, 0, 0, 2049, 1025)
    sizes = [(bend(heights, lag).mean() + bend(heights.T, lag).mean()) / 2 for lag in LAGS]
    assert np.polyfit(np.log(LAGS), np.log(sizes), 1)[0] == pytest.approx(expected_exponent, abs=0.05), params
    assert crease(heights) == pytest.approx(expected_crease, rel=0.12), params


@pytest.mark.parametrize("row", QUOTED)
def test_quoted_statistics(row):
    check_statistics(*row)


def test_every_measured_statistic(shared):
    rows = np.loadtxt(shared / "reference/xmountains_statistics.csv", delimiter=",", skiprows=1)
    assert len(rows) == 12
    for row in rows.tolist():
        check_statistics(*row)


def test_constant_noise_exposes_creases_and_regeneration_removes_them():
    def window(**params):
        return get_world("xmountains", 0, {"noise": "constant", **params}).nodes(0, 0, 0, 513, 513)

    plain = window(smoothing=0, cross=False)
    assert np.array_equal(plain[:256, :256], plain[256:512, 256:512])
    assert bend(window(smoothing=1), 1).max() < bend(plain, 1).max() / 10


@pytest.mark.parametrize(("smoothing", "name"), [(1, "mix"), (4, "midmix")])
def test_a_mix_of_one_only_adds_an_offset_to_the_old_corner(smoothing, name):
    world = get_world("xmountains", 2, {"smoothing": smoothing, name: 1, "stretch": 1})
    change = world.nodes(0, 0, 0, 400, 400)[::2, ::2] - world.nodes(1, 0, 0, 200, 200)
    spacing = (1 if smoothing == 1 else 2**0.5) / 256
    assert change.std() == pytest.approx(256 * spacing**1.3, rel=0.02)


def test_stretch_and_shift():
    plain, changed = (
        get_world("xmountains", 0, params).nodes(0, 5, 5, 9, 9)
        for params in ({"stretch": 1, "shift": 0}, {"stretch": 0.5, "shift": 2})
    )
    assert changed == pytest.approx(0.5 * (plain + 2 * 256))


def test_the_foreground_is_lowered_only_when_asked():
    plain, lowered = (get_world("xmountains", 0, {"foreground": rows}).nodes(8, -50, -1, 99, 4) for rows in (0, 2))
    assert lowered[1:3] == pytest.approx((-1 + 0.5) * 0.6 * 256)
    assert np.array_equal(lowered[[0, 3]], plain[[0, 3]])
    assert plain[1].std() > 100


def test_stop_must_leave_a_level():
    with pytest.raises(viewer.UserError, match="less than levels"):
        viewer.open_scene("xmountains", params={"levels": 4, "stop": 4})


@pytest.mark.parametrize("x", [-70, 10**9])
def test_strips_equal_the_nodes(x):
    scene = viewer.open_scene("xmountains", seed=5)
    strips = np.array(list(itertools.islice(viewer.strips(scene, x, -9), 150)))
    assert np.array_equal(strips.T, get_world("xmountains", 5).nodes(0, x, -9, 150, 1025))


def test_strips_need_constant_memory():
    strips = viewer.strips(viewer.open_scene("xmountains"), length=257)
    tracemalloc.start()
    peaks = []
    for count in (200, 4000):
        assert sum(1 for _ in itertools.islice(strips, count)) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
    tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]
