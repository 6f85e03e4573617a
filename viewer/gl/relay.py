"""Passes a fragment shader's uniforms to it as flat inputs instead, which is quicker in software.

llvmpipe checks the bounds of every uniform that it loads, for every eight pixels; that was a fifth of the ground's
shading. It loads flat inputs directly. The values are the same, so the picture is too. Real GPUs get the plain source.
"""

import re

from viewer.gl.blocks import BLOCK, members_of

MARK = "#define FEW_VERTICES"
"""A vertex shader says with this that it may copy the uniforms to its outputs at no cost worth counting."""

_TYPE = r"(?:float|u?int|[iu]?vec[234])"
_UNIFORM = re.compile(rf"^uniform ({_TYPE}) (\w+);", re.MULTILINE)


def relay_uniforms(vertex: str, fragment: str) -> tuple[str, str]:
    """Both shaders, rewritten. Arrays and booleans stay uniforms."""
    plain = {name: kind for kind, name in _UNIFORM.findall(fragment)}
    fragment = _UNIFORM.sub("", fragment)
    relayed, declarations = {name: (kind, name) for name, kind in plain.items()}, ""
    if block := BLOCK.search(fragment):
        members, instance = members_of(block[1]), block[2]
        fragment = fragment.replace(block[0], "")
        used = [name for name in members if re.search(rf"\b{instance}\.{name}\b", fragment)]
        relayed |= {f"{instance}_{name}": (members[name], f"{instance}.{name}") for name in used}
        fragment = re.sub(rf"\b{instance}\.(?=\w)", f"{instance}_", fragment)
        declarations = "" if block[0] in vertex else block[0] + "\n"
    if not relayed:
        return vertex, fragment
    declared = {name for _, name in _UNIFORM.findall(vertex)}
    declarations += "".join(f"uniform {kind} {name};\n" for name, kind in plain.items() if name not in declared)
    inputs = "".join(f"flat {kind} {name}; " for name, (kind, _) in relayed.items())
    copies = "".join(f"relay.{name} = {value}; " for name, (_, value) in relayed.items())
    vertex = vertex.replace("void main()", "void ownMain()")
    vertex += f"{declarations}out Relay {{ {inputs}}} relay;\nvoid main() {{ ownMain(); {copies}}}\n"
    version, _, body = fragment.partition("\n")
    return vertex, f"{version}\nin Relay {{ {inputs}}};\n{body}"
