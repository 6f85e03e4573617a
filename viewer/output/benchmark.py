"""Times frames along a fixed flight, with the baselines that make the times comparable between machines."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import moderngl
import numpy as np

from viewer.camera import COORDINATE_LIMIT, direction
from viewer.gl.gpu import SCREEN, read
from viewer.output.likeness import Image, likeness, sharpness
from viewer.output.stills import write_frame
from viewer.render.frame import Frame
from viewer.render.quality import AUTO_STEPS, LIVE, tier_of
from viewer.render.renderer import Renderer
from viewer.render.steps import run
from viewer.scene import Scene, surface_below, world_of

_FRAME_SECONDS = 1 / 30
_SPEED = 2.0  # In heights above the ground, each second.
_WARM_UP = 3
_MARCHES = 3
_KEPT_EVERY = 10
_JUDGED = 5  # Frames of each flight that are compared with their finished pictures, which are slow to draw.

# Python's share is counted in this thread's own time, since a software driver's threads interrupt it.
# Windows counts that only in steps of 16 ms.
_own_time = time.perf_counter if sys.platform == "win32" else time.thread_time

_DRIVER_CALLS = {
    moderngl.VertexArray: ("render",),
    moderngl.Framebuffer: ("use", "clear"),
    moderngl.Buffer: ("write", "orphan"),
    moderngl.Texture: ("use", "write"),
    moderngl.Context: ("copy_framebuffer", "texture"),
}


def flight(scene: Scene, frames: int) -> list[Scene]:
    """A fast, weaving flight from the scene's camera that keeps about its height above the ground."""
    camera = scene.camera
    clearance = max(camera.z - surface_below(scene), world_of(scene).eye_height)
    x, y, z, stride = camera.x, camera.y, camera.z, _SPEED * clearance * _FRAME_SECONDS
    scenes = []
    for number in range(frames):
        seconds = number * _FRAME_SECONDS
        heading, pitch = camera.heading + 50 * math.sin(0.9 * seconds), camera.pitch + 4 * math.sin(1.3 * seconds)
        east, north, _ = direction(heading, 0)
        x, y = (min(max(v, -COORDINATE_LIMIT), COORDINATE_LIMIT) for v in (x + east * stride, y + north * stride))
        moved = replace(camera, x=x, y=y, heading=heading, pitch=min(max(pitch, -90), 90))
        ground = surface_below(replace(scene, camera=moved), exact=False)
        z = max(z + 0.1 * (ground + clearance - z), ground + clearance / 2)
        scenes.append(replace(scene, camera=replace(moved, z=z), time=scene.time + seconds))
    return scenes


@contextmanager
def _driver_clock() -> Iterator[list[float]]:
    """Yields a list that gains the duration of each call into the driver, in seconds."""
    durations: list[float] = []

    def timed(call: Callable[..., Any]) -> Callable[..., Any]:
        def wrapper(*args: Any, **kwargs: Any) -> Any:
            start = _own_time()
            result = call(*args, **kwargs)
            durations.append(_own_time() - start)
            return result

        return wrapper

    originals = [(cls, name, getattr(cls, name)) for cls, names in _DRIVER_CALLS.items() for name in names]
    try:
        for cls, name, call in originals:
            setattr(cls, name, timed(call))
        yield durations
    finally:
        for cls, name, call in originals:
            setattr(cls, name, call)


def _finished_ms(ctx: moderngl.Context, work: Callable[[], object]) -> float:
    ctx.finish()
    start = time.perf_counter()
    work()
    ctx.finish()
    return (time.perf_counter() - start) * 1e3


def _march_times(renderer: Renderer, frame: Frame) -> tuple[float, float]:
    """What the voxel renderer takes to find the visible ground, and what a march by every sample takes."""
    terrain, ctx = renderer.terrain, renderer.gpu.ctx
    terrain.begin(frame)
    heights = run(terrain.heights(frame))
    target = run(terrain.visibility(frame, heights))
    table = np.median([_finished_ms(ctx, lambda: run(terrain.visibility(frame, heights))) for _ in range(5)])
    return float(table), _finished_ms(ctx, partial(terrain.voxel.draw_plainly, frame, heights, target))


def _judged(renderer: Renderer, kept: list[tuple[Scene, Image]]) -> dict[str, float | None]:
    """The mean likeness and sharpness of some frames."""
    scores = []
    for scene, image in kept:
        finished = renderer.image(replace(scene, quality="high"))
        scores.append((likeness(image, finished), sharpness(image, finished)))
    known = ([score for score in column if score is not None] for column in zip(*scores, strict=True))
    return {name: fmean(each) if each else None for name, each in zip(("likeness", "sharpness"), known, strict=True)}


def measure(
    renderer: Renderer, scene: Scene, frames: int, step: int | None = None, folder: Path | None = None
) -> dict[str, Any]:
    """One case's figures, with times in milliseconds. Each frame is waited for, and followed by one trivial pass.

    `step` is one of AUTO_STEPS, counted from 1, to use in place of the scene's quality. Every tenth frame is written
    to `folder`.
    """
    gpu, ctx = renderer.gpu, renderer.gpu.ctx
    quality = AUTO_STEPS[step - 1] if step else LIVE[tier_of(scene)]
    scene = replace(scene, quality=quality.tier.name.lower())
    target = gpu.target((scene.width, scene.height))
    trivial = partial(gpu.program(SCREEN, "output/floor.frag").cover, target)
    scenes = flight(scene, _WARM_UP + frames)
    tenths = range(_KEPT_EVERY, frames + 1, _KEPT_EVERY)
    stride = -(-len(tenths) // _JUDGED)
    judged = tenths[stride // 2 :: stride] if tenths else [frames]
    rows, kept = [], []
    with _driver_clock() as driver:
        for number, moment in enumerate(scenes, 1 - _WARM_UP):
            driver.clear()
            start, own_start = time.perf_counter(), _own_time()
            renderer.draw(moment, target, quality)
            python = _own_time() - own_start - sum(driver)
            ctx.finish()
            seconds = time.perf_counter() - start
            if number in judged:
                kept.append((moment, read(target, 3)))
            if folder and number in tenths:
                name = "-".join((scene.world, scene.renderer, f"step{step}" if step else scene.quality, f"{number:04}"))
                write_frame(folder / f"{name}.png", read(target, 3), moment)
            rows.append((seconds * 1e3, python * 1e3, _finished_ms(ctx, trivial)))
    frame_ms, python_ms, floor_ms = np.array(rows[_WARM_UP:]).T
    figures = {
        "median_ms": np.median(frame_ms),
        "p99_ms": np.percentile(frame_ms, 99),
        "floor_ms": np.median(floor_ms),
        "python_ms": np.median(python_ms),
        "first_frame_ms": rows[0][0],
        **_judged(renderer, kept),
    }
    if scene.renderer == "voxel":
        spots = scenes[:: -(-len(scenes) // _MARCHES)]
        times = [_march_times(renderer, Frame(spot, quality)) for spot in spots]
        figures["table_ms"], figures["march_ms"] = np.median(times, axis=0)
    return {
        **{name: getattr(scene, name) for name in ("world", "renderer", "quality", "look", "width", "height")},
        "objects": scene.objects and world_of(scene).has_objects,
        "frames": frames,
        "step": step,
        **{name: None if value is None else round(float(value), 3) for name, value in figures.items()},
        "driver": gpu.driver,
    }
