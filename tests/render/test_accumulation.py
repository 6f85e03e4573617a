"""Frames in flight, against the finished pictures of their scenes."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import viewer
from tests.comparing import assert_same_picture, difference
from tests.frames import fly
from viewer.gl.gpu import read
from viewer.output.benchmark import flight
from viewer.output.likeness import likeness, sharpness
from viewer.render.quality import AUTO_STEPS
from viewer.scene import with_camera

SMALL = {"width": 320, "height": 180, "quality": "low", "objects": False}


@pytest.fixture
def afresh(renderer):
    """Flies with no earlier frame to build on."""

    def start(scenes, quality=None):
        fly(renderer, [replace(scenes[0], width=2, height=2)], quality)
        return fly(renderer, scenes, quality)

    return start


@pytest.mark.parametrize(("name", "kind", "seed"), [("xmountains", "mesh", 1), ("xmountains", "voxel", 2),
                                                    ("diamond-square", "mesh", 3), ("plasma", "voxel", 4)])  # fmt: skip
def test_a_flight_is_nearer_the_finished_picture_than_its_last_frame_alone(renderer, afresh, name, kind, seed):
    scenes = flight(viewer.open_scene(name, seed=seed, renderer=kind, **SMALL), 25)
    finished = renderer.image(replace(scenes[-1], quality="high"))
    flown, alone = afresh(scenes), afresh(scenes[-1:])
    assert 1 - likeness(flown, finished) < 0.75 * (1 - likeness(alone, finished))
    assert 0.6 < sharpness(flown, finished) < 1.1
    assert np.abs(flown.mean(axis=(0, 1)) - finished.mean(axis=(0, 1))).max() < 3


def test_each_step_of_auto_draws_the_same_picture_more_closely_than_the_last(renderer, afresh):
    scenes = flight(viewer.open_scene("xmountains", **SMALL), 20)
    finished = renderer.image(replace(scenes[-1], quality="high"))
    scores = [likeness(afresh(scenes, quality), finished) for quality in AUTO_STEPS]
    assert scores == sorted(scores)
    assert scores[-1] > 0.86


@pytest.mark.parametrize(
    "change",
    [{"seed": 1}, {"params": {"fdim": 0.8}}, {"sea_level": 40}, {"fog": 1}, {"sun_azimuth": 90}, {"sun_elevation": 20},
     {"exaggeration": 0.5}, {"view_distance": 900}, {"clouds": 0.9}, {"time": 100}, {"renderer": "voxel"},
     {"debug": "normals"}, {"camera": viewer.Camera(5000, 0, 400)}],
    ids=str,
)  # fmt: skip
def test_a_jump_leaves_no_trace_of_the_old_picture(afresh, change):
    scene = viewer.open_scene("xmountains", **SMALL | {"width": 96, "height": 54})
    changed = replace(scene, **change)
    assert_same_picture(afresh([changed]), afresh([scene] * 4 + [changed]))


def test_slow_weather_keeps_the_picture_sharp(renderer, afresh):
    scene = viewer.open_scene("xmountains", **SMALL)
    rain = [replace(scene, sea_level=0.03 * n, fog=0.3 + 0.0005 * n, clouds=0.36 + 0.0005 * n) for n in range(25)]
    finished = renderer.image(replace(rain[-1], quality="high"))
    assert 1 - likeness(afresh(rain), finished) < 0.75 * (1 - likeness(afresh(rain[-1:]), finished))


@pytest.mark.parametrize("kind", ["mesh", "voxel"])
def test_a_ridge_leaves_no_ghost_on_the_ground_behind_it(renderer, afresh, tmp_path, kind):
    """A grey pillar passes before a green plain. They differ in luma too little for colour to tell them apart."""
    north, east = np.mgrid[511:-1:-1, 0:512]
    pillar = np.hypot(east - 256, north - 60) < 14
    np.save(tmp_path / "map.npy", np.clip(20 * (13 - np.hypot(east - 256, north - 60)), 0, 60).astype(np.float32))
    Image.fromarray(np.where(pillar[..., None], (200, 60, 60), (40, 130, 40)).astype(np.uint8)).save(tmp_path / "c.png")
    params = {"spacing": 1, "sea": False, "colour": tmp_path / "c.png"}
    scene = viewer.open_scene(tmp_path / "map.npy", params=params, renderer=kind, exaggeration=1, fog=0, **SMALL)
    scenes = [replace(scene, camera=viewer.Camera(226 + 2 * n, 10, 60, 0, -35), sun_azimuth=180) for n in range(16)]
    flown, finished = afresh(scenes).astype(int), renderer.image(scenes[-1]).astype(int)
    is_red = finished[..., 0] > finished[..., 1]
    beyond = np.flatnonzero(is_red[90]).max() + 8  # It moves left, and has just uncovered what lies here.
    trail = np.s_[70:110, beyond : beyond + 20]
    assert is_red[90].sum() > 40
    assert difference(flown[trail], finished[trail]).mean() < 3


@pytest.mark.parametrize("quality", AUTO_STEPS[:3], ids=lambda quality: str(quality.spacing))
def test_half_a_pixel_a_frame_does_not_make_the_picture_ring(renderer, afresh, quality):
    """That is where the sharpening filter gains the most. Such sparse samples hold 0.7 of the detail at best."""
    scene = with_camera(
        viewer.open_scene("xmountains", **SMALL | {"width": 128, "height": 96}), {"pitch": -30, "fov": 20}
    )
    step, camera = 0.5 * 20 / 96, scene.camera
    scenes = [with_camera(scene, {"heading": camera.heading + n % 2 * step / 0.87, "pitch": -30 + n % 2 * step})
              for n in range(120)]  # fmt: skip
    assert sharpness(afresh(scenes, quality), renderer.image(replace(scenes[-1], quality="high"))) < 0.8


@pytest.mark.parametrize("size", [(1, 1), (3, 301), (301, 2)])
def test_the_narrowest_frames(afresh, size):
    scenes = flight(viewer.open_scene("lander", quality="low", width=size[0], height=size[1]), 3)
    assert afresh(scenes).max(axis=-1).min() > 0


def test_a_scaled_frame_fills_its_target(renderer):
    scene, target = viewer.open_scene("lander", **SMALL), renderer.gpu.target((320, 180))
    for _ in range(10):
        renderer.draw(scene, target, scale=0.6)
    shown, finished = read(target, 3), renderer.image(replace(scene, quality="high"))
    shifted = [np.roll(finished, step, axis) for step in (-2, 2) for axis in (0, 1)]
    assert difference(shown, finished).mean() < min(difference(shown, other).mean() for other in shifted)
