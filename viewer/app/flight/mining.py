"""Into the mines and out again."""

import math
from dataclasses import replace

from viewer.app.flight.motion import placed
from viewer.errors import UserError
from viewer.scene import Scene, surface_below, world_of

_STRIDE = 0.5  # Metres. Less than a shaft's width, so that a slow frame cannot carry a walker across one.
_MOST_STRIDES = 16
_MAP_CELLS = 24


def after_step(before: Scene, after: Scene) -> Scene:
    """The scene after a walker's step, which is underground if the step crossed a shaft."""
    world, start, end = world_of(after), before.camera, after.camera
    mines = world.mines
    if mines is None or not after.objects:
        return after
    count = min(math.ceil(math.hypot(end.x - start.x, end.y - start.y) / (_STRIDE * world.metre)), _MOST_STRIDES)
    for share in (n / count for n in range(1, count + 1)):
        foot = placed(end, start.x + share * (end.x - start.x), start.y + share * (end.y - start.y), end.z)
        if below := mines.descend(foot, after.sea_level):
            span = _MAP_CELLS * mines.cell_size
            return replace(after, camera=below, underground=True, map_span=span, map_east=0.0, map_north=0.0)
    return after


def cell_at(scene: Scene) -> tuple[bool, bool]:
    """Whether the mine's cell at the camera is open, and whether it lies under a shaft."""
    mines = world_of(scene).mines
    if mines is None:
        return False, False
    i, j = (math.floor(value / mines.cell_size + 0.5) for value in (scene.camera.x, scene.camera.y))
    is_open, has_shaft = mines.cells((i, j, i + 1, j + 1))
    return bool(is_open[0, 0]), bool(has_shaft[0, 0])


def climb(scene: Scene) -> Scene:
    """Go up the shaft overhead."""
    mines = world_of(scene).mines
    if not (mines and scene.underground):
        raise UserError("you are not in a mine. Walk into a shaft in The Forest to enter one.")
    camera = mines.ascend(scene.camera)
    if camera is None:
        raise UserError("there is no shaft overhead. The map marks them.")
    return surfaced(replace(scene, camera=camera))


def surfaced(scene: Scene) -> Scene:
    """The scene with its camera on the ground straight above, if it was in a mine."""
    if not scene.underground:
        return scene
    world = world_of(scene)
    camera = replace(scene.camera, z=surface_below(scene) + world.eye_height)
    return replace(scene, camera=camera, underground=False, map_span=world.map_span, map_east=0.0, map_north=0.0)
