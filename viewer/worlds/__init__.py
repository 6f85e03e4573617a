"""The landscapes, in NumPy alone. Each names the GLSL file that is its twin."""

from viewer.worlds.base import World
from viewer.worlds.registry import BUILT_IN, get_world, register, world_class

__all__ = ["BUILT_IN", "World", "get_world", "register", "world_class"]
