"""The functions of the public API. `viewer/__init__.py` lists all of it."""

import operator
import os
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from viewer.camera import COORDINATE_LIMIT
from viewer.errors import UserError
from viewer.formats import scene_file
from viewer.params import Param
from viewer.scene import Scene, world_of
from viewer.worlds.fractal.diamond_square import DiamondSquare
from viewer.worlds.fractal.xmountains import Xmountains


def heights(scene: Scene, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
    """The ground's height, under water too and not exaggerated. x and y broadcast against each other."""
    x, y = np.asarray(x, np.float64), np.asarray(y, np.float64)
    if not ((np.abs(x) <= COORDINATE_LIMIT).all() and (np.abs(y) <= COORDINATE_LIMIT).all()):
        raise UserError(f"x and y must be finite and within {COORDINATE_LIMIT:g} of the origin.")
    shape = np.broadcast_shapes(x.shape, y.shape)
    return world_of(scene).heights(np.atleast_1d(x), np.atleast_1d(y)).reshape(shape)


def render_image(scene: Scene) -> NDArray[np.uint8]:
    """The picture as sRGB [row, column, channel], with row 0 at the top."""
    from viewer.output.stills import headless_renderer  # Here, so that asking for heights never loads OpenGL.

    with headless_renderer() as renderer:
        return renderer.image(scene)


def render_depth(scene: Scene) -> NDArray[np.float32]:
    """The distance along each pixel's ray to land or water, and infinity for sky."""
    from viewer.output.stills import headless_renderer

    with headless_renderer() as renderer:
        return renderer.depth(scene)


def save_scene(scene: Scene, path: str | os.PathLike[str]) -> None:
    """Write a .toml file that `open_scene` and the command line read."""
    scene_file.save_scene(scene, Path(path))


def node(scene: Scene, x: Fraction | int | str, y: Fraction | int | str) -> float:
    """The value of one diamond-square node, addressed in unit squares, such as ("3/8", "1/2"). Corners are 0.5."""
    world = world_of(scene)
    if not isinstance(world, DiamondSquare):
        raise UserError(f"only diamond-square has nodes, and this scene's world is {scene.world}.")
    return world.node(Fraction(x), Fraction(y))


def strips(scene: Scene, x: int = 0, y: int = 0, length: int | None = None) -> Iterator[NDArray[np.float64]]:
    """Columns of xmountains heights from (x, y) northwards, each a cell east of the last, without end."""
    world = world_of(scene)
    if not isinstance(world, Xmountains):
        raise UserError(f"only xmountains has strips, and this scene's world is {scene.world}.")
    if length is not None:
        length = Param("length", 1, "Points in a strip.", 1, 1 << 20).check(length)
    return world.strips(operator.index(x), operator.index(y), length)
