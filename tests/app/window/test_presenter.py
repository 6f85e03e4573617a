from dataclasses import replace

import numpy as np

from tests.glsl import assert_valid_glsl
from viewer import open_scene
from viewer.app.window.gpu_timer import GpuTimer
from viewer.app.window.presenter import Presenter
from viewer.gl.gpu import SCREEN, read


def test_a_slow_machine_moves_at_a_lower_scale_but_rests_at_the_full_one(renderer):
    presenter, scene = Presenter(renderer.gpu), open_scene("lander", width=160, height=100)
    screen = renderer.gpu.target((160, 100))
    for _ in range(20):
        presenter.show_moving(scene, screen)
        presenter.record(scene, 0.2, 0.2)
    full = renderer.image(presenter.as_drawn(scene)).astype(int)
    if renderer.gpu.is_software:  # A GPU's own timer knows better than these intervals.
        assert presenter.rung(scene).scale < 0.5
        assert np.abs(read(screen, 3) - full).mean() > 1
    assert presenter.frame_rate == 5
    assert presenter.rung(replace(scene, quality="medium")) == ("medium", 1)
    presenter.show_still(scene, screen)
    assert np.abs(read(screen, 3) - full).max() <= 1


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
    assert_valid_glsl([gpu.program(SCREEN, "app/copy.frag"), gpu.program("app/gui.vert", "app/gui.frag")], tmp_path)
