"""The landscapes, in NumPy alone. Each names the GLSL file that is its twin."""

import os
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from viewer.errors import unknown
from viewer.params import check_all
from viewer.worlds.base import World
from viewer.worlds.forest import Forest
from viewer.worlds.fractal.diamond_square import DiamondSquare
from viewer.worlds.fractal.xmountains import Xmountains
from viewer.worlds.heightmap import HeightMap
from viewer.worlds.lander import Lander
from viewer.worlds.plasma import Plasma

__all__ = ["BUILT_IN", "World", "get_world", "reload_map", "world_class"]

BUILT_IN: dict[str, type[World]] = {cls.name: cls for cls in (Lander, Forest, Plasma, DiamondSquare, Xmountains)}
"""In the order of keys 1 to 5."""

_MAPS_KEPT = 3
_maps: dict[tuple[Any, ...], tuple[list[Any], HeightMap]] = {}
"""By their parameters, the least recently used first: the state of a map's files when it was read, and the map."""


def world_class(name: str) -> type[World]:
    if name == HeightMap.name:
        return HeightMap
    if not isinstance(name, str) or name not in BUILT_IN:
        raise unknown("world", name, [*BUILT_IN, HeightMap.name])
    return BUILT_IN[name]


def get_world(name: str, seed: int = 0, params: Mapping[str, Any] | None = None) -> World:
    """The world with these parameters, which must be hashable. The same arguments give the same object for a while."""
    key = tuple((params or {}).items())
    if name != HeightMap.name:
        return _build(name, seed, key)
    kept = _maps.get(key)
    return _keep(key, *kept) if kept else reload_map(params or {})


def reload_map(params: Mapping[str, Any]) -> HeightMap:
    """The map as its files are now. If they cannot be read, whoever is showing the map keeps it as it was."""
    key, values = tuple(params.items()), check_all(HeightMap.params, params, "heightmap parameter")
    state = []
    for name in (
        values["file"],
        f"{values['file']}.json",
        os.path.splitext(values["file"])[0] + ".prj",
        values["colour"],
    ):
        with suppress(OSError, ValueError):
            status = os.stat(name)
            state.append((name, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    kept = _maps.get(key)
    return _keep(key, state, kept[1] if kept and kept[0] == state else HeightMap(0, values))


def _keep(key: tuple[Any, ...], state: list[Any], world: HeightMap) -> HeightMap:
    if list(_maps)[-1:] != [key]:
        _maps.pop(key, None)
    _maps[key] = state, world
    for old in list(_maps)[:-_MAPS_KEPT]:
        _maps.pop(old, None)
    return world


@lru_cache(maxsize=6)
def _build(name: str, seed: int, params: tuple[tuple[str, Any], ...]) -> World:
    cls = world_class(name)
    return cls(seed, check_all(cls.params, dict(params), f"{name} parameter"))
