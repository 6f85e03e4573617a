"""Finished pictures are drawn in short steps, which other drawing may interrupt."""

import itertools
from dataclasses import replace

import moderngl
import pytest

import viewer
from tests.comparing import assert_same_picture
from viewer.gl.gpu import Gpu, read
from viewer.output.stills import headless_renderer
from viewer.render.renderer import Renderer
from viewer.scene import with_camera

SMALL = {"width": 96, "height": 54, "quality": "medium"}
VIEWS = [{}, {"renderer": "voxel"}, {"look": "classic"}, {"renderer": "map"}, {"underground": True}]


@pytest.fixture(scope="module")
def fine_steps():
    """A renderer that takes such small steps that even a small picture has many."""
    with headless_renderer() as usual:
        gpu = Gpu(usual.gpu.ctx)
        gpu.step_samples, gpu.programs = 2048, usual.gpu.programs
        return Renderer(gpu)


@pytest.mark.parametrize("view", VIEWS, ids=str)
def test_interruptions_and_abandoned_jobs_change_no_pixel(renderer, fine_steps, view):
    scene = viewer.open_scene("forest", view_distance=400, **SMALL, **view)
    other = viewer.open_scene("forest", view_distance=400, quality="low", width=8, height=8, sun_azimuth=10)
    target, beside = renderer.gpu.target((96, 54)), renderer.gpu.target((8, 8))
    for count in (3, 40):
        abandoned = fine_steps.finish(with_camera(scene, {"x": scene.camera.x + 9 * count}), target)
        list(itertools.islice(abandoned, count))
        abandoned.close()
    for number, _ in enumerate(fine_steps.finish(scene, target)):
        if number % 25 == 0:
            fine_steps.draw(other, beside)
    assert_same_picture(renderer.image(scene), read(target, 3))


@pytest.mark.parametrize("kind", ["mesh", "voxel"])
def test_no_draw_call_grows_with_the_picture_or_the_caches(renderer, monkeypatch, kind):
    ctx, render, fragments = renderer.gpu.ctx, moderngl.VertexArray.render, []
    query = ctx.query(samples=True)

    def counted(array, *args, **kwargs):
        with query:
            render(array, *args, **kwargs)
        fragments.append(query.samples)

    scene = viewer.open_scene("plasma", seed=77, renderer=kind, width=900, height=500)
    monkeypatch.setattr(moderngl.VertexArray, "render", counted)
    renderer.image(replace(scene, quality="high"))
    assert sum(fragments) > 5 * 10**6
    assert max(fragments) <= 4.1 * renderer.gpu.step_samples
