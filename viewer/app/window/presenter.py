"""Puts scenes on the screen: quickly while they change, and at full resolution once they are still."""

from dataclasses import replace
from statistics import median

import moderngl

from viewer.app.window.auto_quality import SCALES, AutoQuality, Rung
from viewer.app.window.gpu_timer import GpuTimer
from viewer.caching import Cache
from viewer.gl.gpu import SCREEN, Gpu, texture_of
from viewer.render.renderer import Renderer
from viewer.scene import Scene, scene_key


class Presenter:
    def __init__(self, gpu: Gpu) -> None:
        self.gpu = gpu
        self.renderer = Renderer(gpu)
        self._auto = AutoQuality(gpu.is_software)
        self._auto_scale = AutoQuality(gpu.is_software, SCALES)
        self._timer = None if gpu.is_software else GpuTimer(gpu.ctx)
        self._work: tuple[object, ...] = ()
        self._still: Cache[moderngl.Framebuffer] = Cache()
        self._still_scene: Cache[None] = Cache()
        self._intervals: list[float] = []
        self.frame_rate = 0.0
        """Frames a second when the scene last moved, or 0 if it has not yet."""
        self.is_still = True

    def _controller(self, scene: Scene) -> AutoQuality:
        """Only the natural look chooses the level. Cheaper pictures would lure it up the ladder."""
        is_natural = scene.look == "natural" and scene.renderer != "map" and not scene.underground
        return self._auto if is_natural else self._auto_scale

    def rung(self, scene: Scene) -> Rung:
        """The level and the scale of moving pictures."""
        if scene.quality != "auto":
            return Rung(scene.quality, 1.0)
        return Rung(self._auto.rung.level, self._controller(scene).rung.scale)

    def as_drawn(self, scene: Scene) -> Scene:
        """The scene with `auto` settled."""
        return replace(scene, quality=self._auto.rung.level) if scene.quality == "auto" else scene

    def show_moving(self, scene: Scene, screen: moderngl.Framebuffer) -> None:
        self.is_still = False
        work = (scene.world, scene.renderer, scene.look, scene.underground, scene.objects, scene.width, scene.height)
        if work != self._work:
            self._work = work
            self._controller(scene).restart()
        if self._timer:
            with self._timer.timing():
                self.renderer.draw(self.as_drawn(scene), screen, self.rung(scene).scale)
        else:
            self.renderer.draw(self.as_drawn(scene), screen, self.rung(scene).scale)

    def show_still(self, scene: Scene, screen: moderngl.Framebuffer) -> None:
        """The picture is kept, so that the panel can be used over it for the price of a copy."""
        self.is_still = True
        size = (scene.width, scene.height)
        still = self._still.get(size, lambda: self.gpu.target(size))
        self._still_scene.get(scene_key(scene), lambda: self.renderer.draw(self.as_drawn(scene), still))
        self.gpu.program(SCREEN, "app/copy.frag").set(picture=texture_of(still)).cover(screen)

    def record(self, scene: Scene, interval: float, working: float) -> None:
        """Note the time between two moving frames, and the part of it that was not spent asleep."""
        self._intervals.append(interval)
        if len(self._intervals) >= 5 and sum(self._intervals) >= 0.5:
            self.frame_rate = 1 / median(self._intervals)
            self._intervals.clear()
        if scene.quality == "auto":
            self._controller(scene).record(interval, self._timer.seconds if self._timer else working)
