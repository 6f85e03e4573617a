"""What a reader hands on: the samples as they are stored, and what the file declares about them."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from viewer.errors import Notice
from viewer.worlds.heightmap.data import Setting
from viewer.worlds.place import Transform

Options = Mapping[str, Any]
"""The parameters of the heightmap world."""


@dataclass(frozen=True, eq=False)
class Samples:
    stored: NDArray[Any]
    """[row, column], or [row, column, channel] for red, green and blue, in the file's order."""
    kind: str
    """The format, in words."""
    hidden: NDArray[Any] | None = None
    """True where a mask or an alpha channel marks a sample as missing."""
    levels: tuple[float, float] | None = None
    """The stored values of black and of white, if they are not 0 and the most that the type holds."""
    is_picture: bool = False
    """From a format that is made for pictures, whose numbers are seldom metres."""
    is_lossy: bool = False
    is_settled: bool = False
    """Whether `values` is known to be all that there is to say, so that no marker or unit need be looked for."""
    values: "Values" = field(default_factory=lambda: Values())
    guesses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Values:
    """What is declared of the stored numbers. A height is `stored * scale + offset`, in `unit`."""

    scale: float = 1.0
    offset: float = 0.0
    nodata: tuple[float, ...] = ()
    unit: str = ""
    """As the file spells it."""
    positive: str = ""
    """The way in which they count, "up" or "down", if the file says."""


@dataclass(frozen=True)
class Exported:
    """What the sidecar of one of our exports says. It leaves nothing to judge."""

    origin: tuple[float, float]
    spacing: tuple[float, float]
    unit: str | None
    setting: Setting | None
    is_placed: bool
    """Whether it was cut from a map that had coordinates."""


@dataclass(frozen=True, eq=False)
class Raster:
    """A file of which only the header has been read, so that its size can be checked first."""

    path: Path
    size: tuple[int, int]
    """Columns and rows, as stored."""
    decode: Callable[[], Samples]
    transform: Transform | None = None
    crs: str = ""
    """WKT, an EPSG code, or the text of a .prj file."""
    grid_unit: str = ""
    """That of the transform, for a file that names it and has no coordinate system."""
    orientation: int = 1
    """TIFF's and Exif's number for the corner at which the samples begin."""
    sample_type: str = ""
    """NumPy's name for it, in the formats that we export."""
    is_survey: bool = False
    """From a format that is made for measured heights, which are then metres unless it says otherwise."""
    exported: Exported | None = None
    guesses: tuple[str, ...] = ()
    notes: Mapping[str, str] = field(default_factory=dict)
    """Further facts for `info`."""


def notify(message: str) -> None:
    warnings.warn(message, Notice, stacklevel=1)
