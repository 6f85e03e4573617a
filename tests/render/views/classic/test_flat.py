"""The threshold and map colours, seen from above and compared with the worlds in NumPy."""

import numpy as np
import pytest

from tests.frames import frame_of
from viewer.scene import world_of
from viewer.worlds import get_world
from viewer.worlds.ground import Ground


def places(renderer, scene):
    """x and y of what each pixel shows."""
    rays = frame_of(scene).rays()
    offsets = rays / np.linalg.norm(rays, axis=-1, keepdims=True) * renderer.depth(scene)[..., None]
    return scene.camera.x + offsets[..., 0], scene.camera.y + offsets[..., 1]


@pytest.mark.parametrize(("name", "sea_level"), [("mesh", 170), ("voxel", 200)])
def test_blue_lies_below_the_threshold_and_green_above(renderer, classic, name, sea_level):
    camera = {"x": 96, "y": 416, "z": 600, "pitch": -90}
    scene = classic("diamond-square", (96, 64), camera, "medium", renderer=name, sea_level=sea_level)
    image, heights = renderer.image(scene), world_of(scene).heights(*np.round(places(renderer, scene)))
    below, above = image[heights < sea_level - 4], image[heights > sea_level + 4]
    assert min(len(below), len(above)) > 300
    assert np.all(below == (0, 0, 255))
    assert not above[:, [0, 2]].any()
    assert len(np.unique(above[:, 1])) >= 5


def test_the_forest_wears_its_map_colours(renderer, classic):
    camera = {"x": 1152, "y": 2688, "z": 1400, "pitch": -90}
    scene = classic("forest", (160, 120), camera, exaggeration=1, sun_elevation=90, fog=0)
    image, (x, y), world = renderer.image(scene), places(renderer, scene), world_of(scene)
    ground = world.ground(x, y, world.heights(x, y), scene.sea_level)
    printed = {
        Ground.LAKE: (128, 208, 244), Ground.WOOD: (255, 255, 255), Ground.THICKET: (122, 206, 118),
        Ground.GRASS: (255, 200, 84), Ground.MOOR: (255, 229, 168),
    }  # fmt: skip
    for kind, colour in printed.items():
        assert np.median(image[ground == kind], axis=0) == pytest.approx(colour, abs=6), kind


def test_contours_lie_every_five_metres(renderer, classic):
    world = get_world("forest")
    camera = {"x": 1300, "y": 2750, "z": world.height_at(1300, 2750) + 50, "pitch": -90}
    scene = classic("forest", (200, 200), camera, "medium", sun_elevation=90)
    image, heights = renderer.image(scene).astype(int), world.heights(*places(renderer, scene))
    brown = (image[..., 0] > 1.25 * image[..., 1]) & (image[..., 1] < 160)
    brown &= np.hypot(*np.gradient(heights)) < 0.4  # On steeper ground a line is more than a metre wide.
    assert len(np.unique(np.round(heights[brown] / 5))) >= 4
    assert np.abs((heights[brown] + 2.5) % 5 - 2.5).max() < 0.75
