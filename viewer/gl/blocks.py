"""Uniform blocks. The GLSL declaration is the only one: its layout is read from there, and values are given by name."""

import re
import struct
from typing import Any

from viewer.caching import cached
from viewer.shader_files import shader_text

BLOCK = re.compile(r"layout\(std140\) uniform \w+ \{(.*?)\} (\w+);", re.DOTALL)
"""Its groups are the members and the name by which shaders reach them."""

# The std140 rules (OpenGL 3.3, section 2.11.4): each type's format, and its alignment in bytes.
_TYPES = {
    "float": ("f", 4), "vec2": ("2f", 8), "vec3": ("3f", 16), "vec4": ("4f", 16), "mat4": ("16f", 16),
    "int": ("i", 4), "ivec2": ("2i", 8), "ivec4": ("4i", 16),
}  # fmt: skip


def members_of(body: str) -> dict[str, str]:
    """Each member's type, by name and in order."""
    return {name: kind for kind, name in re.findall(r"(\w+)\s+(\w+);", re.sub("//.*", "", body))}


@cached(8)
def _layout(file: str) -> tuple[dict[str, bool], struct.Struct]:
    """Whether each member has several components, and how they are all packed."""
    members, layout = members_of(BLOCK.findall(shader_text(file))[0][0]), "="
    for kind in members.values():
        form, alignment = _TYPES[kind]
        layout += f"{-struct.calcsize(layout) % alignment}x{form}"
    padding = -struct.calcsize(layout) % 16
    return {name: len(_TYPES[kind][0]) > 1 for name, kind in members.items()}, struct.Struct(f"{layout}{padding}x")


def pack_block(file: str, **values: Any) -> bytes:
    """The bytes of the block that a shader file declares. A vector or a matrix is a flat sequence."""
    members, layout = _layout(file)
    if values.keys() != members.keys():
        raise RuntimeError(f"{file} and the values for it disagree on {', '.join(sorted(values.keys() ^ members))}.")
    numbers: list[Any] = []
    for name, several in members.items():
        (numbers.extend if several else numbers.append)(values[name])
    return layout.pack(*numbers)
