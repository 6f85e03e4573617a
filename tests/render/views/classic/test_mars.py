"""The Mars shaders, against the article's back-to-front painter."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.frames import frame_of
from viewer.render.views.classic.mars import mars_view
from viewer.scene import world_of
from viewer.worlds.plasma.painter import PALETTE, paint_mars


def shades(image):
    """The palette index of each pixel. Every pixel must have one."""
    keys, palette = image @ [1, 1 << 8, 1 << 16], PALETTE @ [1, 1 << 8, 1 << 16]
    index = np.searchsorted(palette, keys)
    assert np.array_equal(palette[index], keys)
    return index


def test_the_palette_is_a_ramp_of_distinct_reds():
    assert np.all(np.diff(PALETTE.astype(int).sum(axis=1)) > 0)
    assert np.all((PALETTE[:, 0] > PALETTE[:, 1]) & (PALETTE[:, 1] >= PALETTE[:, 2]))


@pytest.mark.parametrize(("camera", "settings"), [
    ({}, {}),
    ({"x": 10.3, "y": 77.7, "z": 70, "heading": 0, "pitch": 0}, {"sea_level": -10, "fog": 0}),
    ({"x": 100.5, "y": 31.25, "z": 0, "heading": 213, "pitch": 12}, {"time": 321}),
    ({"z": 400, "heading": 95, "pitch": -30, "fov": 80}, {"fog": 1}),
    ({"z": 150, "pitch": -90}, {"exaggeration": 2}),
    ({"x": 1e9 + 0.4, "y": -1e9, "z": 140, "heading": 300}, {"seed": 5, "params": {"size": 512}}),
])  # fmt: skip
def test_the_shader_matches_the_painter(renderer, classic, camera, settings):
    scene = classic("plasma", camera=camera, renderer="voxel", **settings)
    world = world_of(scene)
    expected = paint_mars(world, mars_view(frame_of(scene, (320, 200)), world))
    assert len(np.unique(expected)) > 30
    assert (np.abs(shades(renderer.image(scene)) - expected) <= 1).mean() >= 0.99


def test_pitch_only_slides_the_picture(renderer, classic):
    focal = 100 / math.tan(math.radians(55 / 2))
    level, raised = (
        shades(renderer.image(classic("plasma", camera={"pitch": pitch}, renderer="voxel")))
        for pitch in (0, math.degrees(math.atan(60 / focal)))
    )
    assert np.abs(raised[60:] - level[:-60]).max() <= 1


def test_with_a_level_camera_the_mesh_shows_the_same_ground_and_sky(renderer, classic):
    scene = classic("plasma", camera={"z": 70, "pitch": 0}, quality="medium")
    mesh, voxel = (shades(renderer.image(replace(scene, renderer=name))) for name in ("mesh", "voxel"))
    assert np.abs(mesh - voxel)[:90].max() <= 1
    assert np.median(np.abs(mesh - voxel)[120:]) <= 1


def test_slopes_that_face_east_are_brighter(renderer, classic):
    scene = classic("plasma", (64, 64), {"x": 100, "y": 100, "z": 32, "heading": 0, "pitch": -90, "fov": 90},
                    sea_level=-10, fog=0, exaggeration=0.01)  # fmt: skip
    heights = world_of(scene).grid(np.arange(68, 133) + 0.5, np.arange(131, 67, -1) + 0.5)
    assert np.corrcoef(shades(renderer.image(scene)).ravel(), np.diff(heights).ravel())[0, 1] < -0.9
