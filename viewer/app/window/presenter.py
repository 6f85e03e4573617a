"""Puts scenes on the screen: frames in flight while they change, fading into the finished picture once they rest."""

import time
from collections.abc import Hashable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from statistics import median

import moderngl

from viewer.app.window.auto_quality import SCALES, AutoQuality, Rung, ladder_for
from viewer.app.window.darkroom import Darkroom
from viewer.app.window.gpu_timer import GpuTimer
from viewer.caching import Cache
from viewer.gl.gpu import SCREEN, Gpu, texture_of
from viewer.render.quality import AUTO_STEPS, LIVE, Quality, tier_of
from viewer.render.renderer import Renderer, is_natural
from viewer.scene import Scene, scene_key

_FADE_SECONDS = 0.3
_WORK_SECONDS = 0.02  # On the finished picture, between two looks at the keyboard. A step may run over by as much.


@dataclass
class _Rest:
    key: Hashable
    rough: moderngl.Framebuffer
    """The last frame in flight."""
    finished: moderngl.Framebuffer | None = None
    finished_at: float = 0.0
    shown: float = -1.0
    """The share of the finished picture that is on the screen."""


class Presenter:
    def __init__(self, gpu: Gpu) -> None:
        self.gpu = gpu
        self.renderer = Renderer(gpu)
        self.darkroom = Darkroom(self.renderer)
        self._autos: Cache[AutoQuality] = Cache(4)
        self._timer = None if gpu.is_software else GpuTimer(gpu.ctx)
        self._work: Cache[None] = Cache()
        self._rest: _Rest | None = None
        self._intervals: list[float] = []
        self.frame_rate = 0.0
        """Frames a second when the scene last moved, or 0 if it has not yet."""

    @property
    def is_still(self) -> bool:
        return self._rest is not None

    @property
    def is_finished(self) -> bool:
        """Whether the screen shows the finished picture."""
        return self._rest is not None and self._rest.shown == 1

    @property
    def is_fading(self) -> bool:
        return self._rest is not None and self._rest.finished is not None and self._rest.shown < 1

    def _auto(self, ladder: tuple[Rung, ...]) -> AutoQuality:
        return self._autos.get(ladder, lambda: AutoQuality(self.gpu.is_software, ladder))

    def _controller(self, scene: Scene) -> AutoQuality:
        """Only the natural look chooses the step. Cheaper pictures would lure it up the ladder."""
        return self._auto(ladder_for(scene.width, scene.height) if is_natural(scene) else SCALES)

    def sampling(self, scene: Scene) -> tuple[Quality, float]:
        """The quality and the scale of frames in flight."""
        if scene.quality != "auto":
            return LIVE[tier_of(scene)], 1.0
        step = self._auto(ladder_for(scene.width, scene.height)).rung.step
        return AUTO_STEPS[step], self._controller(scene).rung.scale

    def show_moving(self, scene: Scene, screen: moderngl.Framebuffer) -> None:
        self._rest = None
        if self._work.changed((scene.world, scene.renderer, scene.look, scene.underground, scene.objects)):
            self._controller(scene).restart()
        with self._timer.timing() if self._timer else nullcontext():
            self._draw(scene, screen)

    def _draw(self, scene: Scene, target: moderngl.Framebuffer) -> None:
        quality, scale = self.sampling(scene)
        self.renderer.draw(replace(scene, quality=quality.tier.name.lower()), target, quality, scale)

    def show_still(self, scene: Scene, screen: moderngl.Framebuffer) -> None:
        """The picture is kept, so that the panel can be used over it for the price of a copy."""
        if self._rest is None or self._rest.key != scene_key(scene):
            rough = self.gpu.target((scene.width, scene.height))
            self._draw(scene, rough)
            self._rest = _Rest(scene_key(scene), rough)
        rest = self._rest
        rest.shown = min((time.perf_counter() - rest.finished_at) / _FADE_SECONDS, 1) if rest.finished else 0
        program = self.gpu.program(SCREEN, "app/fade.frag")
        program.set(before=texture_of(rest.rough), after=texture_of(rest.finished or rest.rough), share=rest.shown)
        program.cover(screen)

    def develop(self, scene: Scene) -> bool:
        """Work a little on screenshots or, at rest, on this scene's finished picture. False if there was no need."""
        rest = self._rest if self._rest and self._rest.finished is None else None
        if not (rest or self.darkroom.has_screenshots):
            return False
        try:
            self.darkroom.work(_WORK_SECONDS, scene if rest else None)
        except Exception:
            if rest:
                rest.finished = rest.rough  # It is not tried again.
            raise
        if rest and (finished := self.darkroom.finished(scene)):
            rest.finished, rest.finished_at = finished, time.perf_counter()
        return True

    def record(self, scene: Scene, interval: float, working: float, refresh: float = 0.0) -> None:
        """Note the time between two moving frames, the part of it that was not spent asleep, and the screen's own."""
        self._intervals.append(interval)
        if len(self._intervals) >= 5 and sum(self._intervals) >= 0.5:
            self.frame_rate = 1 / median(self._intervals)
            self._intervals.clear()
        if scene.quality == "auto" and not self.darkroom.has_screenshots:
            self._controller(scene).record(interval, self._timer.seconds if self._timer else working, refresh)
