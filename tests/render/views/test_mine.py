from dataclasses import replace

import numpy as np
import pytest

from tests.glsl import assert_valid_glsl
from viewer.camera import Camera
from viewer.render.renderer import Renderer
from viewer.render.views.mine import SIGHT, cells_in_sight
from viewer.scene import new_scene

SHAFT = (144, -1856)
SCENE = new_scene("forest", underground=True, quality="low", width=192, height=128)


def looking(x, y, heading=90, pitch=0, z=1.7, **settings):
    return replace(SCENE, camera=Camera(x, y, z, heading, pitch), **settings)


def test_altitude_exaggeration_and_tiling_change_nothing(renderer):
    scene = looking(SHAFT[0] - 23, SHAFT[1] - 2)
    picture = renderer.image(scene)
    assert picture.std() > 10
    assert (renderer.image(looking(SHAFT[0] - 23, SHAFT[1] - 2, z=-1e6, exaggeration=9)) == picture).all()
    assert np.abs(Renderer(renderer.gpu, tile_limit=64).image(scene).astype(int) - picture).mean() < 0.3
    assert (renderer.image(looking(SHAFT[0] - 23 + 65536 * 15000, SHAFT[1] - 2)) == picture).all()


@pytest.mark.parametrize("heading", [0, 100, 225])
def test_a_camera_in_rock_is_moved_out_and_sees_closed_walls(renderer, heading):
    """A shaft in solid rock makes a room of one cell. The lamp lights all of it, so any black pixel is a gap."""
    scene = looking(SHAFT[0] + 12, SHAFT[1] + 11, heading, params={"openness": 0.0})
    assert renderer.image(scene).max(axis=2).min() > 0


def test_daylight_falls_down_a_shaft_by_day(renderer):
    day, night = (renderer.image(looking(SHAFT[0] - 8, SHAFT[1], sun_elevation=e)).mean() for e in (40, -10))
    assert day > 1.2 * night


def test_every_cell_that_a_ray_reaches_is_drawn():
    random, middle = np.random.default_rng(0), SIGHT + 2
    for _ in range(20):
        opened = random.random((2 * middle + 1,) * 2) < 0.7
        opened[middle, middle] = True
        drawn = cells_in_sight(opened)
        assert all(opened[middle + j, middle + i] for i, j in drawn)
        for angle in random.uniform(0, 2 * np.pi, 10):
            ray = random.uniform(-0.5, 0.5, 2) + np.arange(0, SIGHT - 1, 0.002)[:, None] * (
                np.cos(angle),
                np.sin(angle),
            )
            cells = np.rint(ray).astype(int)
            clear = np.logical_and.accumulate(opened[middle + cells[:, 1], middle + cells[:, 0]])
            assert set(map(tuple, cells[clear].tolist())) <= set(drawn)


def test_the_shaders_are_valid(renderer, tmp_path):
    for quality in ("low", "high"):
        renderer.image(looking(*SHAFT, quality=quality))
    assert_valid_glsl([p for p in renderer.gpu.programs.values() if "mine/" in p.name], tmp_path)
