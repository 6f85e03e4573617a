from fractions import Fraction

import numpy as np
import pytest

import viewer
from viewer.worlds import get_world

SCENE = viewer.open_scene("diamond-square", seed=4)


@pytest.mark.parametrize("roughness", [0.5, 0.7])
def test_steps_and_offsets_are_the_articles(roughness):
    world = get_world("diamond-square", 1, {"levels": 3, "roughness": roughness})
    grid = world.nodes(0, -400, -400, 801, 801) / world.scale
    assert (grid[::8, ::8] == 0.5).all()
    for depth, half in enumerate((4, 2, 1)):
        nodes = grid[::half, ::half]
        corners, centres = nodes[::2, ::2], nodes[1::2, 1::2]
        diamond = centres - (corners[:-1, :-1] + corners[:-1, 1:] + corners[1:, :-1] + corners[1:, 1:]) / 4
        square = nodes[2:-1:2, 1::2] - (corners[1:-1, :-1] + corners[1:-1, 1:] + centres[:-1] + centres[1:]) / 4
        for offsets in (diamond, square):
            quantiles = np.quantile(offsets, [0, 0.25, 0.5, 0.75, 1]) / (0.25 * roughness**depth)
            assert quantiles == pytest.approx([-1, -0.5, 0, 0.5, 1], abs=0.04)


def test_nodes_are_the_grids_values():
    assert viewer.node(SCENE, 1, -3) == 0.5
    assert viewer.node(SCENE, "3/8", "-1/2") * 384 == pytest.approx(viewer.heights(SCENE, 192, -256), abs=1e-12)
    assert viewer.node(SCENE, Fraction(6, 16), Fraction(-4, 8)) == viewer.node(SCENE, "3/8", "-1/2")


def test_a_node_at_any_depth_is_the_mean_of_its_parents_within_its_offset():
    scene = viewer.open_scene("diamond-square", params={"roughness": 0.8})
    step = Fraction(1, 2**100)
    x, y = Fraction(1, 4) + step, Fraction(-7, 8) + 3 * step
    parents = [viewer.node(scene, x + a * step, y + b * step) for a in (-1, 1) for b in (-1, 1)]
    assert 0 < abs(viewer.node(scene, x, y) - np.mean(parents)) <= 0.25 * 0.8**99


def test_asking_for_deep_nodes_changes_no_other():
    before = viewer.node(SCENE, "1/2", "1/4")
    assert viewer.node(SCENE, Fraction(1, 2) + Fraction(1, 2**1200), "1/4") == pytest.approx(before, abs=1e-12)
    assert viewer.node(SCENE, "1/2", "1/4") == before


def test_thirds_are_no_address():
    with pytest.raises(viewer.UserError, match="power of two"):
        viewer.node(SCENE, "1/3", 0)
