import itertools
from dataclasses import replace

import numpy as np
import pytest

from tests.comparing import assert_same_picture, difference
from tests.glsl import assert_valid_glsl
from viewer import open_scene
from viewer.app.window import presenter as module
from viewer.app.window.gpu_timer import GpuTimer
from viewer.app.window.presenter import Presenter
from viewer.gl.gpu import SCREEN, read
from viewer.output.benchmark import flight
from viewer.render.quality import AUTO_STEPS, LIVE, Tier

SIZE = {"width": 160, "height": 100}


def test_a_slow_machine_flies_at_the_fastest_step(renderer):
    presenter, scene = Presenter(renderer.gpu), open_scene("lander", **SIZE)
    screen = renderer.gpu.target((160, 100))
    for _ in range(20):
        presenter.show_moving(scene, screen)
        presenter.record(scene, 0.2, 0.2)
    if renderer.gpu.is_software:  # A GPU's own timer knows better than these intervals.
        assert presenter.sampling(scene) == (AUTO_STEPS[0], 1)
    assert presenter.frame_rate == 5
    assert presenter.sampling(replace(scene, quality="medium")) == (LIVE[Tier.MEDIUM], 1)


@pytest.mark.parametrize("view", [{}, {"look": "classic"}, {"renderer": "map"}], ids=str)
def test_at_rest_the_picture_fades_into_the_finished_one_and_then_needs_no_work(renderer, monkeypatch, view):
    presenter, scene = Presenter(renderer.gpu), open_scene("xmountains", **SIZE, **view)
    screen, finished = renderer.gpu.target((160, 100)), renderer.image(replace(scene, quality="high"))
    for _ in range(10):
        presenter.show_moving(scene, screen)
    presenter.show_still(scene, screen)
    while presenter.develop(scene):
        pass
    clock, gaps = presenter._rest.finished_at, []
    monkeypatch.setattr(module.time, "perf_counter", lambda: clock)
    while not presenter.is_finished:
        presenter.show_still(scene, screen)
        gaps.append(difference(read(screen, 3), finished).mean())
        clock += 0.05
    assert gaps[0] > 0
    assert gaps[-1] == 0
    assert -np.diff(gaps).min() < 0.4 * gaps[0] + 0.2
    assert not presenter.develop(scene)


def test_screenshots_are_finished_in_order_while_the_flight_goes_on(renderer, monkeypatch):
    monkeypatch.setattr(module, "_WORK_SECONDS", 0)
    presenter, screen, taken = Presenter(renderer.gpu), renderer.gpu.target((160, 100)), []
    wanted = [open_scene("xmountains", **SIZE), open_scene("plasma", renderer="voxel", **SIZE)]
    for scene in wanted:
        presenter.darkroom.photograph(scene, lambda *result: taken.append(result))
    frames = 0
    for moment in itertools.cycle(flight(open_scene("lander", **SIZE), 30)):
        presenter.show_moving(moment, screen)
        frames += 1
        if not presenter.develop(moment):
            break
    assert frames > 20
    assert [scene for _, scene in taken] == wanted
    for image, scene in taken:
        assert_same_picture(renderer.image(scene), image)


def test_the_timer_reports_a_few_frames_late(renderer):
    timer, scene = GpuTimer(renderer.gpu.ctx), open_scene("lander", width=64, height=40, quality="low")
    screen, readings = renderer.gpu.target((64, 40)), []
    for _ in range(8):
        with timer.timing():
            renderer.draw(scene, screen)
        readings.append(timer.seconds)
    assert readings[:4] == [None] * 4
    assert readings[-1] > 0


def test_the_shaders_are_valid(renderer, tmp_path):
    gpu = renderer.gpu
    assert_valid_glsl([gpu.program(SCREEN, "app/fade.frag"), gpu.program("app/gui.vert", "app/gui.frag")], tmp_path)
