"""Changes of world, seed and parameter, each of which keeps what the user would want kept."""

from dataclasses import replace
from typing import Any

from viewer.app.flight import mining
from viewer.scene import Scene, new_scene, surface_below, world_of

_PREFERENCES = (
    "fog", "sun_azimuth", "sun_elevation", "clouds", "renderer", "look", "quality", "debug", "objects", "time",
    "width", "height",
)  # fmt: skip
_SUGGESTED = ("sea_level", "view_distance", "exaggeration")  # Each world proposes its own.


def with_preferences(scene: Scene, earlier: Scene) -> Scene:
    """A scene, seen in the way that an earlier one was."""
    kept = {name: getattr(earlier, name) for name in _PREFERENCES}
    return replace(scene, camera=replace(scene.camera, fov=earlier.camera.fov), **kept)


def with_world(scene: Scene, name: str) -> Scene:
    """The opening view of a built-in world."""
    return with_preferences(new_scene(name, scene.seed), scene)


def with_seed(scene: Scene, seed: int) -> Scene:
    """The opening view of another landscape of the same kind."""
    return _opening_view(scene, replace(scene, seed=seed))


def at_home(scene: Scene) -> Scene:
    return _opening_view(scene, scene)


def with_param(scene: Scene, name: str, value: Any) -> Scene:
    """The camera keeps its place and its height above the ground, unless the world has changed in size."""
    changed = replace(scene, params={**scene.params, name: value})
    old, new = world_of(scene), world_of(changed)
    if (old.view_distance, old.exaggeration) != (new.view_distance, new.exaggeration):
        return _opening_view(scene, changed)
    changed = replace(changed, **_suggestions(scene, changed))
    if scene.underground:
        return changed if mining.cell_at(changed)[0] else mining.surfaced(changed)
    z = scene.camera.z + surface_below(changed) - surface_below(scene)
    return replace(changed, camera=replace(scene.camera, z=z))


def _suggestions(before: Scene, after: Scene) -> dict[str, Any]:
    """Values that the user had left as the old world suggested follow the new one. The others stay."""
    old, new = world_of(before), world_of(after)
    return {name: getattr(new if getattr(before, name) == getattr(old, name) else before, name) for name in _SUGGESTED}


def _opening_view(before: Scene, after: Scene) -> Scene:
    settings = {**_suggestions(before, after), "width": before.width, "height": before.height}
    return with_preferences(new_scene(after.world, after.seed, after.params, **settings), before)
