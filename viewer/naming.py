"""What a user meant by the name of a source, or by a name that is right but was given in the wrong place."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from viewer.camera import CAMERA_PARAMS
from viewer.errors import UserError, closest, did_you_mean, folded, shown
from viewer.params import UnknownName
from viewer.scene import SETTINGS
from viewer.worlds import BUILT_IN, World
from viewer.worlds.heightmap import HeightMap
from viewer.worlds.registry import OTHER_NAMES

_MOST_NEIGHBOURS = 2000  # Comparing a name with more would keep the user waiting.


def world_named(source: str) -> str | None:
    """The world whose name this is, in any case and with any separator. A file of that very name comes first."""
    if source in BUILT_IN:
        return source
    if os.path.lexists(source) or not _is_word(source):
        return None
    return next((name for name in BUILT_IN if folded(source) in (folded(name), folded(f"the {name}"))), None)


def not_a_source(source: str | os.PathLike[str]) -> UserError:
    """The error for a SOURCE that is neither a world nor a file."""
    text, worlds = os.fspath(source), f"The worlds are: {', '.join(BUILT_IN)}."
    if folded(text) == HeightMap.name:
        return UserError(f"a height map is opened by the name of its file, such as island.png. {worlds}")
    if text in BUILT_IN:
        return UserError(f"there is no file {shown(text)}. For the world, pass its name as a str and not as a path.")
    world = closest(text, BUILT_IN, OTHER_NAMES) if _is_word(text) else None
    return UserError(f"{shown(text)} is neither a world nor a file.{did_you_mean(world or _file_like(text))} {worlds}")


def _is_word(text: str) -> bool:
    return not set(text) & set("./\\")


def _file_like(text: str) -> str | None:
    folder, name = os.path.split(text)
    with suppress(OSError, ValueError):
        neighbours = sorted(other for other in os.listdir(folder or ".") if other != name and other.isprintable())
        if len(neighbours) <= _MOST_NEIGHBOURS and (meant := closest(name, neighbours)):
            return os.path.join(folder, meant)
    return None


class Advice(NamedTuple):
    """How each kind of value is given in one of the program's interfaces. `{name}` stands for its name."""

    camera: str
    setting: str
    parameter: str


IN_A_FILE = Advice("Put it under [camera].", "Put it above [camera] and [params].", "Put it under [params].")


def owners_of(parameter: str) -> list[str]:
    """The worlds that have a parameter of this name."""
    worlds: list[type[World]] = [*BUILT_IN.values(), HeightMap]
    return [world.name for world in worlds if any(param.name == parameter for param in world.params)]


def where_it_belongs(name: str, advice: Advice) -> str | None:
    if any(param.name == name for param in CAMERA_PARAMS):
        return f"{name} belongs to the camera. {advice.camera.format(name=name)}"
    if name in SETTINGS:
        return f"{name} is a setting of every scene. {advice.setting.format(name=name)}"
    if owners := owners_of(name):
        return f"{name} is a parameter of {' and '.join(owners)}. {advice.parameter.format(name=name)}"
    return None


@contextmanager
def redirecting(advice: Advice) -> Iterator[None]:
    """Where an unknown name is known elsewhere, say where it belongs, and do not guess at a misspelling."""
    try:
        yield
    except UnknownName as error:
        if error.kind.endswith("parameter") and (owners := owners_of(error.name)):
            raise UserError(f"{error}\n{error.name} is a parameter of {' and '.join(owners)}.") from None
        if place := where_it_belongs(error.name, advice):
            raise UserError(f"unknown {error.kind} {shown(error.name)}: {place}") from None
        raise
