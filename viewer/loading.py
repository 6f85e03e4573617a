"""Makes a world from the files that its parameters name. Worlds themselves read none."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from viewer.caching import Cache, fingerprint
from viewer.errors import UserError
from viewer.worlds.heightmap import HeightMap

_maps: Cache[HeightMap] = Cache(3)


def load_map(values: Mapping[str, Any]) -> HeightMap:
    """The map as its files are now."""
    # Imported here, so that the other worlds never load a file format.
    from viewer.formats.heightmaps import companions, read_colours, read_heightmap

    if not values["file"]:
        raise UserError('a heightmap needs a file. Under [params], add a line such as: file = "island.png"')
    path, drape = Path(values["file"]), values["colour"]
    contents = tuple(map(fingerprint, (path, *companions(path), drape)))

    def read() -> HeightMap:
        return HeightMap(values, read_heightmap(path, values), read_colours(Path(drape)) if drape else None, contents)

    return _maps.get((*values.items(), contents), read)
