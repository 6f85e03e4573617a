"""What each quality level spends on objects. Distances are in metres."""

from typing import NamedTuple


class Build(NamedTuple):
    """How many parts a plant's mesh has. All plants of one build share their triangles' indices."""

    sides: int
    rings: int
    limbs: int
    cards: int


class Detail(NamedTuple):
    ring_cells: int
    """Plants on the grid of spacing 2**k show out to ring_cells * 2**k."""
    top_level: int
    """The k of the sparsest trees, which show the furthest."""
    mesh_range: float
    """Nearer trees are meshes, and further ones are impostors."""
    tree: Build
    herb_range: float
    herb: Build
    prop_range: float
    shadow_range: float
    shadow_size: int


DETAILS = (
    Detail(36, 5, 36.0, Build(5, 4, 6, 44), 0.0, Build(0, 0, 0, 4), 170.0, 0.0, 0),
    Detail(46, 5, 38.0, Build(6, 4, 8, 56), 14.0, Build(0, 0, 0, 3), 230.0, 128.0, 1024),
    Detail(164, 5, 80.0, Build(12, 8, 66, 340), 50.0, Build(0, 0, 0, 8), 640.0, 360.0, 2560),
)
"""By Quality.tier."""
