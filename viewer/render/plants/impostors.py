"""Pictures of each tree from a range of elevations, which stand in for its mesh at a distance and cast its shadow."""

import moderngl
import numpy as np

from viewer.gl.gpu import Gpu, texture_of
from viewer.render.object_detail import DETAILS
from viewer.render.plants.shapes import mesh_indices, tree_meshes
from viewer.worlds.base import Floats

ELEVATIONS = np.radians(np.linspace(-42, 90, 12))
"""Of the eye, seen from the tree. Twin of impostor.glsl."""
_CELL = (192, 256)


def mesh_texture(gpu: Gpu, meshes: Floats) -> moderngl.Texture:
    """Four rows for each plant and a column for each vertex."""
    plants, vertices, _ = meshes.shape
    return gpu.upload(meshes.reshape(plants, vertices, 4, 4).swapaxes(1, 2).reshape(-1, vertices, 4).astype(np.float32))


def _outlines(meshes: Floats) -> Floats:
    """[tree, view]: half the picture's width, its bottom and top measured from the trunk's foot, and its taper.

    The taper narrows the top of the quad or, if negative, its bottom, which spares many empty pixels.
    """
    spread = 0.9 * np.maximum(np.abs(meshes[..., 7]), np.abs(meshes[..., 11]))
    out = 1.02 * (np.abs(meshes[..., 0]) + spread)
    up = meshes[..., 1] * np.sin(ELEVATIONS)[:, None, None] + meshes[..., 2] * np.cos(ELEVATIONS)[:, None, None]
    width, bottom, top = out.max(axis=1), 1.02 * (up - spread).min(axis=2), 1.02 * (up + spread).max(axis=2)
    share = (up - bottom[..., None]) / (top - bottom)[..., None]
    room = 1.08 - out / width[:, None]  # A card's corners are empty, so it may overhang a little.
    upper, lower = (np.minimum((room / part).min(axis=2), 0.9) for part in (share, 1 - share))
    taper = np.where(upper > lower, upper, -lower)
    return np.stack(np.broadcast_arrays(width, bottom, top, taper), axis=-1).swapaxes(0, 1)


def bake_impostors(gpu: Gpu, sprites: moderngl.Texture) -> dict[str, moderngl.Texture]:
    """The samplers of impostor.glsl. They hold normals and shade, not light, so they serve under any sun."""
    ctx, build = gpu.ctx, DETAILS[-1].tree
    meshes = tree_meshes(build)
    outlines, shapes = gpu.upload(_outlines(meshes).astype(np.float32)), mesh_texture(gpu, meshes)
    size = (_CELL[0] * len(ELEVATIONS), _CELL[1] * len(meshes))
    target = ctx.framebuffer(gpu.texture(size, 4), ctx.depth_renderbuffer(size))
    target.use()
    target.clear(0.5, 0.55, 0.55, 0.0)
    ctx.enable_only(moderngl.DEPTH_TEST)
    ctx.depth_func = "<"
    for wood, indices in zip((1, 0), mesh_indices(build), strict=True):
        program = gpu.program("render/plants/impostor_bake.vert", "render/plants/impostor_bake.frag", WOOD=wood)
        program.set(plantShapes=shapes, impostorOutlines=outlines, sprites=sprites)
        ctx.vertex_array(program.gl, [], ctx.buffer(indices), 2).render(instances=len(ELEVATIONS) * len(meshes))
    ctx.enable_only(moderngl.NOTHING)
    pictures = texture_of(target)
    pictures.build_mipmaps(max_level=5)
    return {"impostors": pictures, "impostorOutlines": outlines}
