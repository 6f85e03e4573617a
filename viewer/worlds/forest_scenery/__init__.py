"""All of The Forest that is not ground: features, streams, buildings and mines."""

import numpy as np

from viewer.worlds.base import Floats
from viewer.worlds.capabilities import Box, Features, Mines, Steps
from viewer.worlds.forest import Forest
from viewer.worlds.forest.buildings import find_buildings
from viewer.worlds.forest.features import FeatureFinder
from viewer.worlds.forest.mines import Maze
from viewer.worlds.forest.streams import StreamFinder
from viewer.worlds.ground import Ground

_PACE = {Ground.WOOD: 0.9, Ground.MOOR: 0.65, Ground.MUD: 0.6, Ground.SNOW: 0.6, Ground.THICKET: 0.35}


class ForestScenery:
    """A Scenery. It remembers a bounded number of tiles, none of which depends on the lake level."""

    plant_shader = "worlds/forest_plants.glsl"

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self.feature_finder = FeatureFinder(forest)
        self.stream_finder = StreamFinder(forest, self.feature_finder)
        self.mines: Mines = Maze(forest, self.feature_finder)

    def features(self, box: Box, sea_level: float) -> Features:
        return self.feature_finder.within(box, sea_level)

    def streams(self, box: Box, sea_level: float) -> list[Floats]:
        return self.stream_finder.touching(box, sea_level) if self._forest.values["streams"] else []

    def buildings(self, box: Box, sea_level: float) -> Floats:
        return find_buildings(self._forest, box, sea_level)

    def prepare(self, box: Box) -> Steps:
        yield from self.feature_finder.prepare(box)
        if self._forest.values["streams"]:
            yield from self.stream_finder.prepare(box)

    def pace(self, x: float, y: float) -> float:
        xs, ys = np.array([x]), np.array([y])
        return _PACE.get(Ground(self._forest.dry_ground(xs, ys, xs)[0]), 1.0)
