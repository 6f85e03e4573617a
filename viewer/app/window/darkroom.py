"""Finished pictures, drawn a little at a time between the window's frames."""

import time
from collections import deque
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import NamedTuple

import moderngl
import numpy as np
from numpy.typing import NDArray

from viewer.caching import Cache
from viewer.gl.gpu import read
from viewer.render.renderer import Renderer
from viewer.render.steps import Steps
from viewer.scene import Scene, scene_key

Receiver = Callable[[NDArray[np.uint8], Scene], None]

_GPU_STEPS = 4  # Each time. A GPU works behind our back, so the clock cannot say when it has had enough.


class _Job(NamedTuple):
    key: Hashable
    target: moderngl.Framebuffer
    steps: Steps[None]


class Darkroom:
    """It works on one picture at a time. Screenshots come before the picture of a window at rest."""

    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self._finished: Cache[moderngl.Framebuffer] = Cache()
        self._job: _Job | None = None
        self._screenshots: deque[tuple[Scene, Receiver]] = deque()

    @property
    def has_screenshots(self) -> bool:
        return bool(self._screenshots)

    def photograph(self, scene: Scene, receiver: Receiver) -> None:
        """The receiver gets the finished picture, from some later call of `work`."""
        self._screenshots.append((scene, receiver))

    def finished(self, scene: Scene) -> moderngl.Framebuffer | None:
        return self._finished.find(scene_key(scene))

    def work(self, seconds: float, at_rest: Scene | None = None) -> None:
        """Draw for about this long. A screenshot that fails is given up."""
        scene = self._screenshots[0][0] if self._screenshots else at_rest
        if scene is None:
            return
        waiting = self._screenshots.popleft() if self._screenshots else None
        picture = self.finished(scene) or self._advance(scene, seconds)
        if waiting and picture:
            waiting[1](read(picture, 3), scene)
        elif waiting:
            self._screenshots.appendleft(waiting)

    def _advance(self, scene: Scene, seconds: float) -> moderngl.Framebuffer | None:
        gpu, key, deadline = self._renderer.gpu, scene_key(scene), time.perf_counter() + seconds
        job, self._job = self._job, None
        if job is None or job.key != key:
            if job:
                job.steps.close()
            target = gpu.target((scene.width, scene.height))
            job = _Job(key, target, self._renderer.finish(scene, target))
        with suppress(StopIteration):
            for _ in range(10**6 if gpu.is_software else _GPU_STEPS):
                next(job.steps)
                if gpu.is_software:
                    gpu.ctx.finish()
                if time.perf_counter() > deadline:
                    break
            self._job = job
            return None
        return self._finished.put(key, job.target)
