"""The arithmetic that flying, walking and touring share."""

import math
from collections.abc import Iterator
from dataclasses import replace

from viewer.camera import COORDINATE_LIMIT, Camera
from viewer.scene import Scene
from viewer.worlds import World

_LONGEST_STEP = 1 / 60


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def ease(value: float, target: float, seconds: float, lag: float) -> float:
    """Approach a target exponentially. The result does not depend on how the time is divided into frames."""
    return target + (value - target) * math.exp(-seconds / lag)


def bearing_error(target: float, heading: float) -> float:
    """The shorter turn from a heading to another, in degrees to the right."""
    return (target - heading + 180) % 360 - 180


def steps(seconds: float) -> Iterator[float]:
    """A frame's time in short equal parts, so that slow and fast machines follow the same path."""
    count = math.ceil(seconds / _LONGEST_STEP - 1e-6)
    return (seconds / count for _ in range(count))


def rough_surface(scene: Scene, world: World, x: float, y: float) -> float:
    """The altitude of ground or water at a point, as drawn but without the finest detail."""
    return max(world.rough_height_at(x, y), scene.sea_level) * scene.exaggeration


def slowest_flight(world: World) -> float:
    """The speed of a flier at ground level."""
    return max(6 * world.metre, 0.003 * world.view_distance)


def placed(camera: Camera, x: float, y: float, z: float) -> Camera:
    """The camera at a position, or as near to it as coordinates go."""
    x, y = (clamp(value, -COORDINATE_LIMIT, COORDINATE_LIMIT) for value in (x, y))
    return replace(camera, x=x, y=y, z=clamp(z, -1e9, 1e9))


def turned(camera: Camera, right: float, up: float) -> Camera:
    """The camera turned by angles in degrees."""
    return replace(camera, heading=(camera.heading + right) % 360, pitch=clamp(camera.pitch + up, -90, 90))
