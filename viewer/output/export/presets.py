"""What each engine accepts, and what to type into it. One unit of the world is taken as one metre."""

from collections.abc import Callable
from typing import NamedTuple

from viewer.output.export.area import Area, Pair


class Preset(NamedTuple):
    title: str
    suffixes: tuple[str, ...]
    sides: tuple[int, ...]
    """The sizes of square that the engine takes. Empty if it takes any rectangle."""
    usual_side: int
    settings: Callable[[Area, Pair], dict[str, str]]
    first_row: str = "north"


def _unity(area: Area, heights: Pair) -> dict[str, str]:
    return {
        "Depth": "Bit 16",
        "Resolution": str(area.samples[0]),
        "Byte Order": "Windows",
        "Flip Vertically": "off",
        "Terrain Size": f"X {area.extent[0]:.9g}  Y {heights[1] - heights[0]:.9g}  Z {area.extent[1]:.9g}",
        "Position": f"X {area.origin[0]:.12g}  Y {heights[0]:.9g}  Z {area.origin[1]:.12g}",
    }


def _unreal(area: Area, heights: Pair) -> dict[str, str]:
    # At a Z scale of 100 the 16 bits span 512 m, with their middle at the landscape's own height. Lengths are in cm.
    return {
        "Resolution": "{} x {}".format(*area.samples),
        "X scale": f"{100 * area.spacing[0]:.9g}",
        "Y scale": f"{100 * area.spacing[1]:.9g}",
        "Z scale": f"{(heights[1] - heights[0]) * 100 / 512:.9g}",
        "Location Z": f"{(heights[0] + heights[1]) * 50:.9g}",
    }


def _godot(area: Area, heights: Pair) -> dict[str, str]:
    return {
        "R16 Range": f"{heights[0]:.9g}, {heights[1]:.9g}",
        "R16 Size": "{}, {}".format(*area.samples),
        "Vertex Spacing": f"{area.spacing[0]:.9g}",
    }


PRESETS = {
    "unity": Preset(
        "Unity: Terrain Settings, Import Raw",
        (".raw", ".r16"),
        tuple(2**n + 1 for n in range(5, 13)),
        1025,
        _unity,
        "south",
    ),
    "unreal": Preset(
        "Unreal: Landscape, Import from File", (".png", ".r16"), (127, 253, 505, 1009, 2017, 4033, 8129), 1009, _unreal
    ),
    "godot": Preset("Godot: Terrain3D's importer", (".r16", ".raw"), (), 1024, _godot),
}
