"""The geometry of one frame, worked out in float64, and the uniform block that gives it to the shaders."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from viewer.camera import axes, direction, view_projection
from viewer.gl.blocks import pack_block
from viewer.gl.gpu import Size
from viewer.render.quality import quality_of
from viewer.render.shading.daylight import daylight
from viewer.scene import Scene, above_ground, surface_below, world_of

Tile = tuple[int, int, int, int]
"""Left, bottom, width and height, in pixels of the whole picture."""

_CLOUD_SECONDS = 1500.0  # For the clouds to drift through their whole pattern.
_RIPPLE_SECONDS = 256.0  # After this the ripples repeat exactly.


def wrap(index: int) -> int:
    """The low 32 bits, as a shader's int."""
    return (index + 0x80000000 & 0xFFFFFFFF) - 0x80000000


class Frame:
    """A scene seen at `size`, of which `tile` is being drawn. Heights here are exaggerated."""

    def __init__(self, scene: Scene, size: Size, tile: Tile | None = None) -> None:
        self.world = world = world_of(scene)
        self.scene = scene = scene if scene.underground else above_ground(scene, world.eye_height / 4)
        self.camera = camera = scene.camera
        self.quality = quality_of(scene.quality)
        self.size = size
        self.tile = left, bottom, width, height = tile or (0, 0, *size)
        self.sea_level = scene.sea_level * scene.exaggeration
        self.steepening = max(scene.exaggeration / world.exaggeration, 1)
        """On steep ground the nearest slope is this much closer than the ground below."""
        self.relief = world.relief * scene.exaggeration

        self.clearance = camera.z - surface_below(scene, exact=False)
        if self.clearance < 4 * world.roughness * scene.exaggeration:
            rough_share = max(self.clearance / (2 * world.roughness * scene.exaggeration or 1) - 1, 0)
            self.clearance += (1 - rough_share) * (camera.z - surface_below(scene) - self.clearance)
        self.clearance = max(self.clearance, world.eye_height / 4)
        altitude = camera.z - max(world.sea_level * scene.exaggeration, self.sea_level)
        self.reach = min(max(scene.view_distance, 2 * altitude, 6 * (altitude - self.relief)), 1e8)
        """How far out the ground is drawn. From high up it is more than the view distance."""
        lowest, highest = (level * scene.exaggeration - camera.z for level in world.height_range)
        self._lowest = max(min(lowest, -2 * self.clearance), self.sea_level - camera.z)
        self.far = 2 * math.hypot(self.reach, max(-lowest, -self._lowest, highest))
        self.near = max(0.03 * self.clearance / self.steepening, 1e-6 * self.far)
        """Nearer ground is still drawn, at the least depth."""

        self.right, self.up, self.forward = axes(camera)
        self.tan_y = math.tan(math.radians(camera.fov) / 2)
        self.tan_x = self.tan_y * size[0] / size[1]
        self.pixel_angle = 2 * self.tan_y / size[1]
        # The tile's centre and half-size on the plane one unit ahead.
        self._centre = tuple((2 * a + b - whole) * self.pixel_angle / 2 for a, b, whole in
                             ((left, width, size[0]), (bottom, height, size[1])))  # fmt: skip
        self._half = (width * self.pixel_angle / 2, height * self.pixel_angle / 2)
        self.cell = (math.floor(camera.x), math.floor(camera.y))
        self.sun = direction(scene.sun_azimuth, scene.sun_elevation)

    @classmethod
    def scaled(cls, scene: Scene, tile: Tile, scale: float) -> "Frame":
        """The frame that draws a tile at `scale` times the scene's resolution, and supersampled on `high`."""
        scale *= quality_of(scene.quality).supersample
        width, height, left, bottom, across, up = (round(v * scale) for v in (scene.width, scene.height, *tile))
        return cls(scene, (max(width, 1), max(height, 1)), (left, bottom, max(across, 1), max(up, 1)))

    @cached_property
    def half_span(self) -> float:
        """The widest bearing, either side of the heading, of any ray in the whole picture. In radians."""
        pitch = math.radians(self.camera.pitch)
        ahead = math.cos(pitch) - self.tan_y * abs(math.sin(pitch))
        return math.atan2(self.tan_x, ahead) if ahead > 0 else math.pi

    @cached_property
    def visible_reach(self) -> float:
        """`reach`, or less when every ray points down and must have met the ground sooner."""
        pitch = math.radians(self.camera.pitch)
        fall = -math.sin(pitch) - self.tan_y * math.cos(pitch)
        if fall <= 0:
            return self.reach
        run = math.hypot(self.tan_x, math.cos(pitch) - self.tan_y * math.sin(pitch))
        return min(self.reach, -1.25 * self._lowest * run / fall)

    def depth_at(self, inverse_distance: float) -> float:
        """Normalised device depth at one over a distance ahead."""
        return (self.far + self.near - 2 * self.far * self.near * inverse_distance) / (self.far - self.near)

    def rise_at(self, y: float) -> float:
        """The z of the rays in a row of the tile, which runs from -1 to 1."""
        return self.forward[2] + (self._centre[1] + y * self._half[1]) * self.up[2]

    def rays(self) -> NDArray[np.float64]:
        """Each pixel's ray [row from the top, column, axis], of length 1 along the view direction."""
        x, y = (
            centre + half * ((np.arange(count) + 0.5) * 2 / count - 1)
            for centre, half, count in zip(self._centre, self._half, self.tile[2:], strict=True)
        )
        return np.array(self.forward) + x[None, :, None] * self.right + y[::-1, None, None] * self.up

    def block(self) -> bytes:
        """The Frame block of render/frame.glsl."""
        scene, camera, world = self.scene, self.camera, self.world
        (centre_x, centre_y), (half_x, half_y) = self._centre, self._half
        sides = (centre_x - half_x, centre_x + half_x, centre_y - half_y, centre_y + half_y)
        basis = zip(self.right, self.up, self.forward, strict=True)

        # Every pattern that is looked up by position repeats within this.
        span = 2.0 ** (math.ceil(math.log2(self.reach)) + 8)
        eye = (camera.x % span, camera.y % span)
        high = [math.floor(v / span * 2**22) * span / 2**22 for v in eye]
        cloud_size = min(2.0 ** round(math.log2(8 * world.view_distance)), world.period or math.inf)
        drift = scene.time / _CLOUD_SECONDS
        light = daylight(scene.sun_elevation)
        return pack_block(
            "render/frame.glsl",
            viewProjection=view_projection(camera, sides, self.near, self.far).ravel().tolist(),
            rayCentre=[f + centre_x * r + centre_y * u for r, u, f in basis],
            rayRight=[half_x * r for r in self.right], rayUp=[half_y * u for u in self.up],
            pixelAngle=self.pixel_angle, tileCorner=self.tile[:2], nearPlane=self.near, farPlane=self.far,
            reach=self.reach, eyeAltitude=camera.z, eyeCell=map(wrap, self.cell),
            eyeFraction=(camera.x - self.cell[0], camera.y - self.cell[1]),
            eyeHigh=high, eyeLow=(eye[0] - high[0], eye[1] - high[1]),
            seaLevel=self.sea_level, exaggeration=scene.exaggeration, metre=world.metre, relief=self.relief,
            worldPeriod=world.period or 1e30, sunDirection=self.sun, sunColour=light.sun, ambientColour=light.ambient,
            zenithColour=light.zenith, horizonColour=light.horizon, glowColour=light.glow, fogAmount=scene.fog,
            cloudOffset=((camera.x / cloud_size - drift) % 1, (camera.y / cloud_size - drift / 4) % 1),
            cloudCover=scene.clouds, ripplePhase=scene.time / _RIPPLE_SECONDS % 1,
        )  # fmt: skip
