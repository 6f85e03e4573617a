"""Keeps the view of a scene of version 1, which was saved when less of a picture's scale was read."""

import os
from pathlib import Path

from viewer.formats.heightmaps import beside
from viewer.formats.heightmaps.naming import address_of, may_be_a_date
from viewer.formats.heightmaps.readers import ARRAY, BY_SUFFIX, IMAGE, RAW


def needs_legacy(path: Path) -> bool:
    """Whether the `legacy` parameter may make a difference to this file."""
    suffix = path.suffix.lower()
    if BY_SUFFIX.get(suffix) not in (IMAGE, RAW, ARRAY):
        return False
    is_dated = address_of(path) is not None and may_be_a_date(path, side=0)
    neighbours = [*beside.world_files(path), Path(f"{path}.aux.xml"), *beside.headers(path)]
    return suffix == ".pgm" or is_dated or any(map(os.path.isfile, neighbours))
