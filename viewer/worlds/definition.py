"""Checks that a world is complete, so that a mistake is named where it was made and not in some renderer."""

import inspect
import math
import re
from collections.abc import Collection
from typing import Any

from viewer.shader_files import files_behind, shader_text

CLASSIC_LOOKS = ("tiles", "map", "mars", "threshold", "bands")
MAP_STYLES = ("relief", "orienteering")

_OF_THE_CLASS = ("name", "title", "shader")
_OF_EACH_WORLD = ("unit", "metre", "shape_level", "sea_level", "height_range", "view_distance", "climate")
_FUNCTIONS = ("worldHeight", "worldGround", "worldCover")
_PLANT_FUNCTIONS = ("worldTree", "worldHerb")
_UNIFORM = re.compile(r"^\s*uniform\s+\w+\s+(\w+)(?:\[\w+\])?\s*(=?)", re.MULTILINE)
_SET_BY_RENDERERS = ("common/", "render/", "worlds/climate.glsl", "worlds/woods.glsl")


class DefinitionError(TypeError):
    """A mistake in the code of a world."""


def check_class(cls: Any, root: type) -> None:
    """An attribute that `__init__` sets is promised by an annotation in the class, or in a base below `root`."""
    bases = [base for base in cls.__mro__ if base is not root]
    promised = {name for base in bases for name in inspect.get_annotations(base)}
    lacking = [name for name in _OF_THE_CLASS if not hasattr(cls, name)]
    lacking += [name for name in _OF_EACH_WORLD if not (hasattr(cls, name) or name in promised)]
    lacking += [name for name in dir(cls) if getattr(getattr(cls, name, None), "__isabstractmethod__", False)]
    if lacking:
        raise DefinitionError(f"{cls.__name__} lacks {', '.join(lacking)}. viewer/worlds/base.py describes each.")
    for name, choices in (("classic_look", CLASSIC_LOOKS), ("map_style", MAP_STYLES)):
        if (value := getattr(cls, name)) not in choices:
            raise DefinitionError(f"{cls.__name__}.{name} is {value!r}. Choose from: {', '.join(choices)}.")
    _check_shader(cls, cls.shader, _FUNCTIONS)
    if hasattr(cls.plants, "shader"):
        _check_shader(cls, cls.plants.shader, _PLANT_FUNCTIONS)


def check_instance(world: Any) -> None:
    name = type(world).__name__
    if lacking := [attribute for attribute in _OF_EACH_WORLD if not hasattr(world, attribute)]:
        raise DefinitionError(f"{name}.__init__ does not set {', '.join(lacking)}.")
    if math.frexp(world.metre)[0] != 0.5:
        raise DefinitionError(f"{name}.metre is {world.metre}, and must be a power of two.")


def check_inputs(world: Any, given: Collection[str]) -> None:
    """GL ignores a name that it does not know, and reads a uniform that was never set as 0."""
    files = [file for shader in (world.shader, *(world.plants or ())[:1]) for file in files_behind(shader)]
    own = "\n".join(shader_text(file) for file in files if not file.startswith(_SET_BY_RENDERERS))
    declared = dict(_UNIFORM.findall(own))
    faults = [f"gives {name}, which is not declared there" for name in given if name not in declared]
    faults += [f"does not give {name}" for name, initialised in declared.items() if not (initialised or name in given)]
    if faults:
        raise DefinitionError(f"for {world.shader}, {type(world).__name__}.shader_inputs {' and '.join(faults)}.")


def _check_shader(cls: type, shader: str, functions: tuple[str, ...]) -> None:
    try:
        text = "\n".join(map(shader_text, files_behind(shader)))
    except OSError as error:
        raise DefinitionError(f"{cls.__name__} needs {error.filename}: {error.strerror}.") from error
    if lacking := [name for name in functions if not re.search(rf"^\s*\w+\s+{name}\s*\(", text, re.MULTILINE)]:
        raise DefinitionError(f"{cls.__name__}'s shader {shader} lacks {', '.join(lacking)}.")
