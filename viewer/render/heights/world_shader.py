"""Joins a world's GLSL, uniforms and textures to any program that says `#include WORLD`."""

from typing import Any

from viewer.gl.gpu import Gpu, Program
from viewer.worlds import World
from viewer.worlds.ground import Ground
from viewer.worlds.heightmap import HeightMap

_GROUNDS = {f"GROUND_{ground.name}": ground.value for ground in Ground}


class WorldShader:
    """Holds the textures of the world last used."""

    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._world: World | None = None
        self._inputs: dict[str, Any] = {}

    def program(self, world: World, vertex: str, fragment: str, **defines: int | str) -> Program:
        """The program with the world's inputs set. Draw with it before using another."""
        if world is not self._world:
            climate = world.climate
            if isinstance(world, HeightMap):
                world.fit(self._gpu.max_size)
            mipmaps = isinstance(world, HeightMap)
            textures = {name: self._gpu.upload(array, mipmaps=mipmaps) for name, array in world.textures().items()}
            lines = (climate.sand_line, climate.rock_line, climate.snow_line)
            self._world, self._inputs = world, {"climateLines": lines, **world.uniforms(), **textures}
        return self._gpu.program(vertex, fragment, WORLD=world.shader, **_GROUNDS, **defines).set(**self._inputs)
