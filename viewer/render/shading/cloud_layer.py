"""Where the clouds are, seen from the camera. Lengths count in repeats of their pattern unless they say otherwise."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from viewer.scene import Scene, world_of

THICKNESS, HORIZON = 0.016, 0.7
"""Twins of CLOUD_THICKNESS and CLOUD_HORIZON in cloud_layer.glsl."""

_DRIFT_SECONDS = 1500.0  # For the clouds to drift through their whole pattern.
# The layer's base lies two reliefs above ordinary summits, within these limits in metres.
_LOWEST_BASE, _MOST_HEADROOM = 600.0, 3000.0
_BASES_PER_REPEAT = 8.0  # A large cloud is then about half as wide as it is high up.
_HIGHEST = 0.3  # From deeper below than this the layer looks no further off.
_APPROACH = 0.02  # From this far below their base, clouds begin to hide the summits that stand in them.
_REMOTE = (0.04, 0.3)  # Heights above the base.
_WEATHER_REPEATS = 16  # Twin of WEATHER_REPEATS in clouds.frag.
_LAND_LEVEL = 0.3  # In reliefs.
_SHADE = 0.72  # The share of the sun that a cloud takes. The rest stands for the light that it scatters down.
_WHOLE_MAP = (0.1, 0.2)  # Heights, in widths of a map, between which the camera comes to see all of it.


class CloudLayer(NamedTuple):
    size: float
    """The distance after which the pattern repeats, in the world's units. It is a power of two."""
    offset: tuple[float, float]
    """Where in the pattern the camera is, from 0 to 1."""
    weather_offset: tuple[float, float]
    """The same in the larger pattern of clear and cloudy regions."""
    height: float
    """Of the base above the camera."""
    above_land: float
    """The height of the clouds above the level on which their shadows are laid."""
    presence: float
    """From 0 to 1: how much the clouds may mark the land. They keep off a map that is seen whole, to be read."""

    @property
    def veil(self) -> float:
        """From 0 to 1: how much they may hide the land."""
        return self.presence * min(max(1 - self.height / _APPROACH, 0), 1)

    @property
    def remoteness(self) -> float:
        """From 0 to 1 as the camera climbs far above the layer, where it sees the weather of a whole region."""
        return min(max((-self.height - _REMOTE[0]) / (_REMOTE[1] - _REMOTE[0]), 0), 1)

    @property
    def underside(self) -> tuple[float, float]:
        """The height at which clouds overhead are seen, and `cloudSag` of cloud_layer.glsl."""
        lowest = max(self.height, 0)
        return max(lowest + (self.height + THICKNESS - lowest) / 4, 0), lowest / HORIZON

    @property
    def shade(self) -> float:
        """The share of the sun that a cloud takes from the ground's shading. From far above, clouds.frag takes it."""
        return _SHADE * self.presence * (1 - self.remoteness)

    def shadow_offset(self, sun: Sequence[float]) -> tuple[float, float]:
        """Where in the pattern the ground below the camera sees the sun."""
        along = self.above_land / (max(sun[2], 0) + self.above_land / HORIZON)
        return self.offset[0] + sun[0] * along, self.offset[1] + sun[1] * along


def cloud_layer(scene: Scene) -> CloudLayer:
    world, camera = world_of(scene), scene.camera
    relief = world.relief * scene.exaggeration
    altitude = camera.z - max(world.sea_level, scene.sea_level) * scene.exaggeration  # A flood lifts the clouds.
    base = max(relief + min(2 * relief, max(_MOST_HEADROOM * world.metre, relief / 2)), _LOWEST_BASE * world.metre)
    size, drift = 2.0 ** round(math.log2(_BASES_PER_REPEAT * base)), scene.time / _DRIFT_SECONDS
    presence = min(20 * scene.clouds, 1)
    if world.bounds:
        west, south, east, north = world.bounds
        low, high = (share * max(east - west, north - south) for share in _WHOLE_MAP)
        presence *= min(max((high - altitude) / (high - low), 0), 1)
    above_land = (base - _LAND_LEVEL * relief) / size + THICKNESS / 4
    x, y = camera.x / size - drift, camera.y / size - drift / 4
    offset, weather_offset = (x % 1, y % 1), (x / _WEATHER_REPEATS % 1, y / _WEATHER_REPEATS % 1)
    return CloudLayer(size, offset, weather_offset, min((base - altitude) / size, _HIGHEST), above_land, presence)
