"""The least that makes a world, and plants."""

from pathlib import Path

import numpy as np

from viewer.params import Param
from viewer.worlds import World
from viewer.worlds.capabilities import Plants
from viewer.worlds.ground import Climate


class Meadow(World):
    name = "meadow"
    title = "Meadow: two sines and some oaks"
    shader = str(Path(__file__).with_name("meadow.glsl"))
    params = (Param("swell", 20.0, "The height of each wave.", 0, 50),)
    plants = Plants(str(Path(__file__).with_name("meadow_plants.glsl")))
    unit = "metres"
    metre = 1.0
    shape_level = 0
    sea_level = -15.0
    height_range = (-100.0, 100.0)
    view_distance = 1500.0
    climate = Climate(-14.0, 120.0, 150.0)

    def heights(self, x, y):
        return self.values["swell"] * (np.sin(x * np.pi / 256) + np.sin(y * np.pi / 256))

    def shader_inputs(self, texture_limit):
        return {"swell": self.values["swell"]}
