"""Flying and walking under the user's control."""

import math
from dataclasses import replace

from viewer.app.flight import mining, obstacles
from viewer.app.flight.landing import Landing
from viewer.app.flight.motion import clamp, ease, placed, rough_surface, slowest_flight, steps, turned
from viewer.app.input.keyboard import Intent
from viewer.camera import Camera
from viewer.facing import facing
from viewer.scene import Scene, above_ground, surface_below, world_of

WALKING_SPEED = 4.0
"""Metres a second on open ground: an orienteer's run."""
FAST = 4.0
"""What Shift multiplies speeds by."""

_TURN_RATE = 1.5  # Fields of view a second.
_LAGS = (0.16, 0.16, 0.16, 0.07, 0.07)  # Seconds for each of Intent's first five axes to take effect.
_AT_REST = 0.004
_LANDING_LAG = 0.18


class Pilot:
    """Flight is level, whatever the pitch, at a speed that grows with the height above the ground.

    A camera that is in the air when it begins to walk, or after a jump, first lands on the ground that it looks at.
    """

    def __init__(self) -> None:
        self.walking = False
        self.speed = 1.0
        """The user's multiplier."""
        self._rates = [0.0] * len(_LAGS)
        self._clearance: float | None = None
        self._landing: Landing | None = None
        self._may_be_aloft = True

    def stop(self) -> None:
        """Forget all motion, as is needed after a jump."""
        self._rest()
        self._landing, self._may_be_aloft = None, True

    def _rest(self) -> None:
        self._rates = [0.0] * len(_LAGS)
        self._clearance = None

    def change_speed(self, notches: float) -> None:
        self.speed = clamp(self.speed * 2 ** (clamp(notches, -8, 8) / 4), 1 / 32, 32)

    def advance(self, scene: Scene, intent: Intent, seconds: float) -> Scene:
        """The scene after this time. It is the very same object if nothing has moved."""
        if not self.walking or scene.underground:
            self._landing, self._may_be_aloft = None, True
        elif self._may_be_aloft:
            self._landing, self._may_be_aloft = Landing.needed_by(scene), False
        if not intent.steers and max(map(abs, self._rates)) < _AT_REST:
            self._rest()
            return self._walk(scene, scene.camera, 0, 0, seconds) if self.walking and not scene.underground else scene
        camera, east, north = scene.camera, 0.0, 0.0
        for step in steps(seconds):
            ahead, right, up, turn, tilt = self._travel(intent, step)
            angle = _TURN_RATE * min(camera.fov, 75)
            heading = math.radians(facing(scene, camera.heading + angle * turn / 2))
            sine, cosine = math.sin(heading), math.cos(heading)
            if turn or tilt:
                camera = turned(camera, angle * turn, angle * tilt * 0.7)
            move = (ahead * sine + right * cosine, ahead * cosine - right * sine)
            if self.walking or scene.underground:
                east, north = east + move[0], north + move[1]
            elif ahead or right or up:
                camera = self._fly(scene, camera, *move, up, step)
        if self.walking or scene.underground:
            return self._walk(scene, camera, east, north, seconds)
        return above_ground(replace(scene, camera=camera), world_of(scene).eye_height)

    def _travel(self, intent: Intent, seconds: float) -> list[float]:
        """Ease each rate toward what the keys ask, and return its integral over the time."""
        gain = self.speed * (FAST if intent.fast else 1)
        level = gain / (math.hypot(intent.ahead, intent.right) or 1)
        targets = (intent.ahead * level, intent.right * level, intent.up * min(gain, 8), intent.turn, intent.tilt)
        before = self._rates
        self._rates = [ease(rate, aim, seconds, lag) for rate, aim, lag in zip(before, targets, _LAGS, strict=True)]
        return [
            aim * seconds + (old - new) * lag
            for old, new, aim, lag in zip(before, self._rates, targets, _LAGS, strict=True)
        ]

    def _fly(self, scene: Scene, camera: Camera, east: float, north: float, up: float, seconds: float) -> Camera:
        world = world_of(scene)
        ground = rough_surface(scene, world, camera.x, camera.y)
        clearance = max(camera.z - ground, 0)
        # Smoothed, or the speed would follow every bump. A descent must not outrun it.
        self._clearance = clearance if self._clearance is None else ease(self._clearance, clearance, seconds, 0.6)
        slowest = slowest_flight(world)
        speed = slowest + self._clearance / max(scene.exaggeration / world.exaggeration, 1)
        x, y = camera.x + east * speed, camera.y + north * speed
        ceiling = max(camera.z, ground + 4 * max(world.view_distance, scene.view_distance))
        z = min(camera.z + 0.8 * up * (slowest + clearance), ceiling)

        # Rise ahead of a slope, to pass over it and not scrape up it.
        pace = min(math.hypot(east, north) / seconds, 1)
        if pace > _AT_REST and up > -_AT_REST * seconds:
            reach = 0.6 * speed * pace / math.hypot(east, north)
            cushion = max(ground, rough_surface(scene, world, x + east * reach, y + north * reach)) + 0.3 * slowest
            z = max(z, ease(z, cushion, seconds * pace, 0.25))
        return placed(camera, x, y, max(z, ground - world.roughness * scene.exaggeration))

    def _walk(self, scene: Scene, camera: Camera, east: float, north: float, seconds: float) -> Scene:
        world = world_of(scene)
        speed = WALKING_SPEED * world.metre
        if world.mines and scene.underground:
            return replace(scene, camera=world.mines.walk(camera, east * speed, north * speed))
        if landing := self._landing:
            scene = landing.advance(replace(scene, camera=camera), seconds)
            if not landing.is_over:
                return scene
            self._landing, camera = None, replace(scene.camera)
        # What is left of the way down, for a walker who was flying a moment ago.
        aloft = camera.z - surface_below(scene) - world.eye_height
        if camera is scene.camera and not (east or north) and abs(aloft) < 1e-4 * world.eye_height:
            return scene
        aloft = ease(aloft, 0, seconds, _LANDING_LAG) if aloft > 0.02 * world.eye_height else 0
        if east or north:
            speed *= world.pace(camera.x, camera.y)
        x, y = obstacles.step(scene, east * speed, north * speed)
        moved = replace(scene, camera=placed(camera, x, y, camera.z))
        z = surface_below(moved) + world.eye_height + aloft
        moved = replace(moved, camera=placed(camera, moved.camera.x, moved.camera.y, z))
        return mining.after_step(scene, moved) if aloft < world.eye_height else moved
