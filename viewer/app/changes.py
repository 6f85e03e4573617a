"""Changes of world, seed, parameter and position, each of which keeps what the user would want kept."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from viewer.app.flight import mining
from viewer.errors import UserError, shown
from viewer.scene import Scene, new_scene, surface_below, with_camera, world_of
from viewer.text import number_of

OF_THE_WINDOW = ("width", "height", "quality")
WAY_OF_DRAWING = (*OF_THE_WINDOW, "renderer", "look", "debug", "time")
_PREFERENCES = (*WAY_OF_DRAWING, "fog", "sun_azimuth", "sun_elevation", "clouds", "objects")
_SUGGESTED = ("sea_level", "view_distance", "exaggeration")  # Each world proposes its own.


def keeping(scene: Scene, earlier: Scene, names: Iterable[str]) -> Scene:
    return replace(scene, **{name: getattr(earlier, name) for name in names})


def with_preferences(scene: Scene, earlier: Scene) -> Scene:
    """A scene, seen in the way that an earlier one was."""
    return keeping(replace(scene, camera=replace(scene.camera, fov=earlier.camera.fov)), earlier, _PREFERENCES)


def with_world(scene: Scene, name: str) -> Scene:
    """The opening view of a built-in world."""
    return with_preferences(new_scene(name, scene.seed), scene)


def with_seed(scene: Scene, seed: int) -> Scene:
    """The opening view of another landscape of the same kind."""
    return _opening_view(scene, replace(scene, seed=seed))


def at_home(scene: Scene) -> Scene:
    return _opening_view(scene, scene)


def at_coordinates(scene: Scene, text: str) -> Scene:
    """The camera at a typed X, Y or X, Y, Z. Separators may not be mixed, lest a decimal comma be misread."""
    text = text.strip().strip("()")
    numbers = [number_of(part) for part in text.split(";" if ";" in text else "," if "," in text else None)]
    if len(numbers) not in (2, 3) or None in numbers:
        raise UserError(f"go to takes X, Y or X, Y, Z, such as 1200.5, -300, not {shown(text)}.")
    scene = replace(mining.surfaced(scene), map_east=0.0, map_north=0.0)
    return with_camera(scene, dict(zip("xyz", numbers, strict=False)))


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
