"""Files that come with our dependencies."""

from importlib.util import find_spec
from pathlib import Path


def shipped(package: str, name: str) -> Path | None:
    """A file in a package's folder. The package is not imported, which for imgui-bundle is slow."""
    spec = find_spec(package)
    path = Path(spec.origin).parent / name if spec and spec.origin else None
    return path if path and path.is_file() else None
