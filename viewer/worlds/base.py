"""What every world offers. Renderers use this and never ask which world they have."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera
from viewer.params import Param
from viewer.worlds.capabilities import Scenery
from viewer.worlds.ground import Climate, Ground
from viewer.worlds.viewpoint import find_viewpoint

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class World(ABC):
    """A height and a ground type at every point. Immutable: a new seed or parameter makes a new object."""

    name: ClassVar[str]
    title: ClassVar[str]
    shader: ClassVar[str]
    """The GLSL twin. worlds/world.glsl lists what it must define."""
    params: ClassVar[tuple[Param, ...]] = ()
    water: ClassVar[Ground] = Ground.SEA
    classic_look: ClassVar[str] = "bands"
    """Which of the styles in viewer/render/views/classic suits it: tiles, map, mars, threshold or bands."""

    unit: str
    """The name of the unit of x, y and height, in the plural."""
    metre: float
    """One metre in that unit, a power of two. It sizes the walker, the ripples and the grain of the ground."""
    shape_level: int
    """A grid of spacing 2**shape_level shows all of the shape."""
    exaggeration: float = 1.0
    """The exaggeration that it opens with, at which its slopes are taken to be true."""
    ruggedness: float = 1.0
    """Above 1 for ground that stays rough however close you come. The renderers then spend more on it."""
    period: int | None = None
    """The power of two after which the ground repeats, if it does."""
    roughness: float = 0.0
    """The most by which `rough_height_at` falls short of `height_at`."""
    sea_level: float
    height_range: tuple[float, float]
    """No ground lies outside this. For a fractal the bound is statistical."""
    view_distance: float
    climate: Climate

    def __init__(self, seed: int, values: Mapping[str, Any]) -> None:
        self.seed = seed
        self.values = values

    @abstractmethod
    def heights(self, x: Floats, y: Floats) -> Floats:
        """The ground's height, under water too. x and y broadcast against each other."""

    def dry_ground(self, x: Floats, y: Floats, heights: Floats) -> NDArray[np.uint8]:
        """The Ground at points of known height, were there no water."""
        return self.climate.ground(heights)

    def ground(self, x: Floats, y: Floats, heights: Floats, sea_level: float) -> NDArray[np.uint8]:
        return self.flood(self.dry_ground(x, y, heights), heights, sea_level)

    def flood(self, dry: NDArray[np.uint8], heights: Floats, sea_level: float) -> NDArray[np.uint8]:
        return np.where(heights < sea_level, np.uint8(self.water), dry)

    def grid(self, xs: Floats, ys: Floats) -> Floats:
        """Heights with a row for each of `ys` and a column for each of `xs`."""
        return self.heights(xs[None, :], ys[:, None])

    def survey(self, xs: Floats, ys: Floats) -> Floats:
        """Like `grid` on evenly spaced axes, but it may leave out detail that is finer than their spacing."""
        return self.grid(xs, ys)

    def height_at(self, x: float, y: float) -> float:
        """One height, quickly enough to ask for every frame."""
        return float(self.heights(np.array([x]), np.array([y]))[0])

    def rough_height_at(self, x: float, y: float) -> float:
        """The same without the finest detail, for worlds where that is much quicker."""
        return self.height_at(x, y)

    def facts(self) -> dict[str, str]:
        """What `info` says of this world."""
        return {"repeats every": str(self.period)} if self.period else {}

    def uniforms(self) -> dict[str, Any]:
        """The values of the shader's uniforms, by name."""
        return {}

    def textures(self) -> dict[str, NDArray[Any]]:
        """The shader's samplers, by name: float32 or uint8, rows by columns, with up to four channels."""
        return {}

    @property
    def scenery(self) -> Scenery | None:
        return None

    @property
    def eye_height(self) -> float:
        return 1.7 * self.metre

    @property
    def map_span(self) -> float:
        return self.view_distance / 2

    @property
    def relief(self) -> float:
        """How far ordinary summits rise above the sea. It scales the mist, the clouds and the reach of shadows."""
        return max(
            min(self.climate.snow_line, self.height_range[1]) - self.sea_level, 8 * self.metre / self.exaggeration
        )

    @cached_property
    def home(self) -> Camera:
        """The opening view, at exaggeration 1."""
        return find_viewpoint(self.survey, self.sea_level, self.relief, self.view_distance)
