"""Where the GLSL files are, and their text."""

import re
from pathlib import Path

from viewer.caching import cached

_PACKAGE = Path(__file__).resolve().parent
SHADER_ROOT = _PACKAGE / "shaders" if (_PACKAGE / "shaders").is_dir() else _PACKAGE.parent / "shaders"
"""Inside the package when installed from a wheel, beside it in a checkout."""

_INCLUDE = re.compile(r'^#include\s+"([^"]+)"', re.MULTILINE)


@cached(512)
def shader_text(name: str) -> str:
    """`name` starts at SHADER_ROOT, unless it is absolute."""
    return (SHADER_ROOT / name).read_text(encoding="utf-8")


@cached(64)
def files_behind(name: str) -> list[str]:
    """A file, and all that it includes by name, however indirectly."""
    found = [name]
    for each in found:
        found += [included for included in _INCLUDE.findall(shader_text(each)) if included not in found]
    return found
