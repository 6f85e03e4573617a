"""Makes a world from the files that its parameters name. Worlds themselves read none."""

import os
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

from viewer.caching import Cache, fingerprint
from viewer.errors import UserError
from viewer.worlds.heightmap import HeightMap

_HASHED_BYTES = 64 << 20
_maps: Cache[HeightMap] = Cache(3)


def load_map(values: Mapping[str, Any]) -> HeightMap:
    """The map as its files are now."""
    # Imported here, so that the other worlds never load a file format.
    from viewer.formats.heightmaps import files_behind, read_heightmap
    from viewer.formats.heightmaps.drape import read_colours

    if not values["file"]:
        raise UserError('a heightmap needs a file. Under [params], add a line such as: file = "island.png"')
    path, drape = Path(values["file"]), values["colour"]
    contents = _contents(files_behind(path) + (files_behind(Path(drape)) if drape else []))

    def read() -> HeightMap:
        data = read_heightmap(path, values)
        return HeightMap(values, data, read_colours(Path(drape), data) if drape else None, contents)

    return _maps.get((*values.items(), contents), read)


def _contents(files: list[Path]) -> Hashable:
    """A key for what they hold. Hashing a large set of tiles would take as long as reading it."""
    present = {file: os.stat(file) for file in files if os.path.isfile(file)}
    if len(present) > 8 and sum(status.st_size for status in present.values()) > _HASHED_BYTES:
        return tuple((file, status.st_size, status.st_mtime_ns, status.st_ctime_ns) for file, status in present.items())
    return tuple((file, fingerprint(file)) for file in present)
