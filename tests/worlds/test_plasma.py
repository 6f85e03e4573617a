import numpy as np
import pytest

from viewer import UserError
from viewer.worlds import get_world
from viewer.worlds.plasma import blur, plasma, sky_map


@pytest.mark.parametrize("size", [256, 1024])
def test_the_map_is_eight_bit_and_wraps_without_a_seam(size):
    world = get_world("plasma", 3, {"size": size})
    cells = world.height_map
    assert (cells.dtype, cells.shape) == (np.uint8, (size, size))
    for axis in (0, 1):
        steps = np.abs(cells.astype(int) - np.roll(cells, 1, axis)).mean(axis=1 - axis)
        assert steps[0] <= steps[1:].max()
    x, y = np.array([-0.25, 17.5]), np.array([3.125, -0.5])
    assert np.array_equal(world.heights(x, y), world.heights(x + 5 * size, y - 2**22 * size))


def test_midpoints_are_means_plus_noise_in_proportion_to_the_edge():
    cells = plasma(1024, 1).astype(float)
    deviations = []
    for half in (16, 32, 64):
        corners = cells[:: 2 * half, :: 2 * half]
        deviations.append((cells[:: 2 * half, half :: 2 * half] - (corners + np.roll(corners, -1, 1)) / 2).std())
    assert np.array(deviations) / deviations[0] == pytest.approx([1, 2, 4], rel=0.15)


def test_the_blur_is_the_articles():
    cells = plasma(256, 0)
    blurred = blur(cells, (0.5, 0.3, 0.2), ((0, 0), (3, -2), (-2, 4)))
    for u, v in [(0, 0), (255, 1), (100, 254), (31, 77)]:
        expected = 0.5 * cells[v, u] + 0.3 * cells[(v - 2) % 256, (u + 3) % 256] + 0.2 * cells[(v + 4) % 256, u - 2]
        assert abs(blurred[v, u] - expected) <= 0.6
    assert np.array_equal(get_world("plasma", 0, {"k1": 0.2, "k2": 0, "k3": 0}).height_map, cells)


def test_colour_is_the_eastward_slope_over_the_whole_palette():
    world = get_world("plasma")
    rise = np.roll(world.height_map, -1, axis=1).astype(int) - world.height_map
    assert np.corrcoef(rise.ravel(), world.colour_map.ravel())[0, 1] < -0.999
    assert (world.colour_map.min(), world.colour_map.max()) == (0, 255)
    assert not np.array_equal(sky_map(world.seed), plasma(256, 0))


def test_the_surface_passes_through_the_cells_without_terraces():
    world = get_world("plasma")
    assert np.array_equal(world.grid(np.arange(256.0), np.arange(256.0)), world.height_map * 0.25)
    fine = world.grid(np.arange(0, 256, 1 / 16), np.array([10.3, 99.6]))
    assert np.abs(np.diff(fine)).max() < 0.25
    assert (np.diff(fine) == 0).mean() < 0.02


def test_weights_of_zero_are_refused():
    with pytest.raises(UserError, match="at least one weight"):
        get_world("plasma", 0, {"k1": 0, "k2": 0, "k3": 0})
