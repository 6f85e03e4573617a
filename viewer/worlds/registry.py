"""The worlds that can be asked for by name."""

from collections.abc import Mapping
from typing import Any

from viewer.caching import cached
from viewer.errors import unknown
from viewer.params import check_all
from viewer.worlds.base import World
from viewer.worlds.definition import DefinitionError
from viewer.worlds.forest import Forest
from viewer.worlds.fractal.diamond_square import DiamondSquare
from viewer.worlds.fractal.xmountains import Xmountains
from viewer.worlds.heightmap import HeightMap
from viewer.worlds.lander import Lander
from viewer.worlds.plasma import Plasma

BUILT_IN: dict[str, type[World]] = {}
"""In the order of their number keys."""


def register(cls: type[World]) -> None:
    if cls.name in (*BUILT_IN, HeightMap.name):
        raise DefinitionError(f"{cls.__name__}.name is {cls.name!r}, which another world has.")
    BUILT_IN[cls.name] = cls


register(Lander)
register(Forest)
register(Plasma)
register(DiamondSquare)
register(Xmountains)


def world_class(name: str) -> type[World]:
    if name == HeightMap.name:
        return HeightMap
    if not isinstance(name, str) or name not in BUILT_IN:
        raise unknown("world", name, [*BUILT_IN, HeightMap.name])
    return BUILT_IN[name]


def get_world(name: str, seed: int = 0, params: Mapping[str, Any] | None = None) -> World:
    """A built-in world, whose parameters must be hashable. The last few are kept."""
    return _build(world_class(name), seed, tuple((params or {}).items()))


@cached(6)
def _build(cls: type[World], seed: int, params: tuple[tuple[str, Any], ...]) -> World:
    return cls(seed, check_all(cls.params, dict(params), f"{cls.name} parameter"))
