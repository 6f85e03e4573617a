"""Rain slowly raises the water, sun returns it to its usual level, and draining takes it away."""

from dataclasses import replace

from viewer.app.flight.motion import clamp
from viewer.scene import Scene, world_of

KINDS = {
    "rain": "The water slowly rises, under a heavy sky.",
    "sun": "The sky clears, and the water returns to its usual level.",
    "drain": "The water runs away and lays its bed bare.",
}

FLOOD = 0.35
"""How far rain can raise the water, as a share of the world's relief."""

_SEA_RATES = {"rain": 1 / 200, "sun": 1 / 100, "drain": 1 / 100}  # Reliefs a second.
_SKY_RATE = 0.12
_RAIN_CLOUDS, _RAIN_FOG = 0.95, 0.8


def _toward(value: float, target: float, most: float) -> float:
    return clamp(target, value - most, value + most)


class Weather:
    """Each kind ends by itself when it has no more to do."""

    def __init__(self) -> None:
        self.kind: str | None = None
        self._fair: tuple[float, float] | None = None  # The clouds and fog before the rain.

    def toggle(self, kind: str, scene: Scene) -> None:
        self.kind = None if kind == self.kind else kind
        if self.kind == "rain" and self._fair is None:
            self._fair = (scene.clouds, scene.fog)

    def leave_sky(self) -> None:
        """The user has set the clouds or the fog, and the weather must not undo that."""
        self._fair = None

    def fair(self, scene: Scene) -> Scene:
        """The scene with the sky that it had before the rain."""
        return replace(scene, clouds=self._fair[0], fog=self._fair[1]) if self._fair else scene

    def advance(self, scene: Scene, seconds: float) -> Scene:
        if self.kind is None:
            return scene
        world = world_of(scene)
        sea_level = {
            "rain": max(world.sea_level + FLOOD * world.relief, scene.sea_level),
            "sun": world.sea_level,
            "drain": min(world.height_range[0], scene.sea_level),
        }[self.kind]
        clouds, fog = self._fair or (scene.clouds, scene.fog)
        if self.kind == "rain" and self._fair:
            clouds, fog = max(clouds, _RAIN_CLOUDS), max(fog, _RAIN_FOG)
        if (scene.sea_level, scene.clouds, scene.fog) == (sea_level, clouds, fog):
            self._fair = self._fair if self.kind == "rain" else None
            self.kind = None
            return scene
        return replace(
            scene,
            sea_level=_toward(scene.sea_level, sea_level, _SEA_RATES[self.kind] * world.relief * seconds),
            clouds=_toward(scene.clouds, clouds, _SKY_RATE * seconds),
            fog=_toward(scene.fog, fog, _SKY_RATE * seconds),
        )
