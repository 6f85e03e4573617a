"""Trees and undergrowth. The GPU decides where they stand, and keeps that in a clipmap that follows the camera.

Every 4 m cell has one place for a plant. A cell of 8 m takes one of its four places by a hash, a cell of 16 m one
of those, and so on. A place's rank is the level of the largest cell that takes it, and it shows out to a distance
in proportion to that cell, so each doubling of the range costs the same.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import moderngl

from viewer.caching import Cache
from viewer.gl.gpu import Gpu, Program
from viewer.render.frame import Frame
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import RECTS, STEP, Clipmap, level_origin
from viewer.render.object_detail import Detail
from viewer.render.plants.impostors import bake_impostors, mesh_texture
from viewer.render.plants.selection import ALL_ROUND, Ring, Wedge, select_blocks, wedge_of
from viewer.render.plants.shapes import herb_meshes, mesh_indices, quad_indices, tree_meshes
from viewer.render.plants.sprites import sprite_sheet
from viewer.render.quality import Tier, quality_defines
from viewer.render.steps import Steps
from viewer.render.terrain import Terrain

HERB_LEVEL, SHRUB_LEVEL, TREE_LEVEL = 0, 2, 3
BLOCK = 4
"""Impostors are instanced in squares of this many cells."""

Begin = Callable[[], dict[str, Any]]
"""Binds the target, sets the GL switches, and returns the uniforms that are not the plants' own."""

_SMOOTH = moderngl.LINEAR_MIPMAP_NEAREST, moderngl.LINEAR
_BLOCKY = moderngl.NEAREST_MIPMAP_NEAREST, moderngl.NEAREST
_CROWN = 8.0  # No tree spreads further from its trunk.


def _may_be_near(frame: Frame, distance: float) -> bool:
    """Whether a plant could be within this distance. They grow on no slope steeper than 2."""
    return frame.clearance < 3 * max(frame.scene.exaggeration, 1) * distance


class _Blocks:
    """Buffers of the cells of some rings that are in view, each few enough to draw in one step."""

    def __init__(self, gpu: Gpu, side: int, cost: int, *rings: Ring) -> None:
        """`cost` is what drawing one block takes, in samples of the ground."""
        self._gpu, self._side, self._rings = gpu, side, rings
        self._bytes = 8 * max(gpu.step_samples // cost, 1)
        self._buffers: list[moderngl.Buffer] = []
        self._count: Cache[int] = Cache()

    def draw(self, ready: Callable[[], Program], indices: moderngl.Buffer, wedge: Wedge) -> Steps[None]:
        """`ready` sets the GL state, and returns the program with its uniforms set."""
        count = self._count.get(wedge, lambda: self._fill(wedge))
        for buffer in self._buffers[:count]:
            ready().array((buffer, "4i2 /i", "block"), indices=indices).render(instances=buffer.size // 8)
            self._gpu.ctx.enable_only(moderngl.NOTHING)
            yield

    def _fill(self, wedge: Wedge) -> int:
        blocks = select_blocks(self._rings, self._side, wedge)
        parts = [blocks[start : start + self._bytes] for start in range(0, len(blocks), self._bytes)]
        self._buffers += [self._gpu.ctx.buffer(reserve=8, dynamic=True) for _ in parts[len(self._buffers) :]]
        for buffer, part in zip(self._buffers, parts, strict=False):
            buffer.orphan(len(part))
            buffer.write(part)
        return len(parts)


class PlantPictures:
    """The textures that all quality levels share. They are made when first needed."""

    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._textures: Cache[dict[str, moderngl.Texture]] = Cache()

    def inputs(self, tier: Tier) -> dict[str, moderngl.Texture]:
        """Blending texels takes a software renderer longer than all the rest of a leaf's shading."""
        textures = self._textures.get((), self._bake)
        for name in ("sprites", "impostors"):
            if textures[name].filter != (wanted := _SMOOTH if tier == Tier.HIGH else _BLOCKY):
                textures[name].filter = wanted
        return textures

    def _bake(self) -> dict[str, moderngl.Texture]:
        sprites = self._gpu.upload(sprite_sheet(), mipmaps=True)
        sprites.filter = _BLOCKY
        return {"sprites": sprites, **bake_impostors(self._gpu, sprites)}


class Plants:
    """For one quality level."""

    def __init__(self, terrain: Terrain, pictures: PlantPictures, detail: Detail) -> None:
        self._terrain, self._pictures, self._detail, self._tier = terrain, pictures, detail, detail.tier
        gpu = terrain.gpu
        self.clipmap = Clipmap(
            gpu, 1 << (2 * detail.ring_cells + STEP + 2 * BLOCK - 1).bit_length(), [(4, "f4")], levels=8
        )

        self._levels = range(SHRUB_LEVEL, detail.top_level + 1)
        far = {k: detail.ring_cells * 2.0**k for k in self._levels}
        rings = (Ring(k, far.get(k - 1, 0), far[k], _CROWN * 2 ** max(k - TREE_LEVEL, 0)) for k in self._levels)
        self._far = _Blocks(gpu, BLOCK, detail.block_cost, *rings)
        near = detail.mesh_range
        self._near = _Blocks(
            gpu, 1, detail.mesh_cost, Ring(TREE_LEVEL, 0, near, _CROWN), Ring(SHRUB_LEVEL, 0, near / 2, _CROWN / 2)
        )
        self._herbs = _Blocks(gpu, 1, detail.block_cost // 4, Ring(HERB_LEVEL, 0, detail.herb_range, 1.5))
        self._casters = _Blocks(gpu, BLOCK, detail.block_cost, Ring(SHRUB_LEVEL, 0, 1.3 * detail.shadow_range, 0))

        self._tree_shapes = mesh_texture(gpu, tree_meshes(detail.tree))
        self._herb_shapes = mesh_texture(gpu, herb_meshes(detail.herb))
        self._wood, self._foliage = map(gpu.ctx.buffer, mesh_indices(detail.tree))
        self._herb_cards = gpu.ctx.buffer(mesh_indices(detail.herb)[1])
        self._quad, self._quads = (gpu.ctx.buffer(quad_indices(count)) for count in (1, BLOCK * BLOCK))
        self._inputs = {
            "plantClipmap": self.clipmap.texture, "plantLayout": self.clipmap.layout, "ringCells": detail.ring_cells,
            "topLevel": detail.top_level, "meshRange": near, "herbRange": detail.herb_range,
        }  # fmt: skip

    def update(self, frame: Frame, heights: HeightCache) -> Steps[None]:
        """Centre the clipmap on the camera."""
        world, (x, y), terrain = frame.world, frame.cell, self._terrain
        levels = [*self._levels, *([HERB_LEVEL] if self._detail.herb_range else [])]
        contents = (heights.contents, heights.finest) if world.levels else world
        origins = {level: level_origin(x, y, level, self.clipmap.size) for level in levels}
        for rects in self.clipmap.move(contents, origins, terrain.gpu.step_samples // 16):
            assert world.plants
            program = terrain.shader.program(world, RECTS, "render/plants/place.frag", PLANTS=world.plants.shader)
            terrain.painter.load(rects)
            terrain.painter.paint(program.set(**heights.inputs, **terrain.noise.inputs(world)), self.clipmap)
            yield

    def draw_contacts(self, frame: Frame, begin: Begin) -> Steps[None]:
        """Blend shade into the ground round the nearest trunks."""
        if _may_be_near(frame, self._detail.mesh_range):
            yield from self._near.draw(partial(self._ready, begin, "contact"), self._quad, wedge_of(frame))

    def draw(self, frame: Frame, begin: Begin) -> Steps[None]:
        detail, wedge = self._detail, wedge_of(frame)
        if _may_be_near(frame, detail.mesh_range):
            for wood, indices in ((1, self._wood), (0, self._foliage)):
                yield from self._near.draw(partial(self._ready, begin, "plant", WOOD=wood, HERBS=0), indices, wedge)
        if _may_be_near(frame, detail.herb_range):
            yield from self._herbs.draw(partial(self._ready, begin, "plant", WOOD=0, HERBS=1), self._herb_cards, wedge)
        yield from self._far.draw(partial(self._ready, begin, "impostor", CASTING=0), self._quads, wedge)

    def cast(self, begin: Begin) -> Steps[None]:
        """Draw the trees into the shadow map."""
        return self._casters.draw(partial(self._ready, begin, "impostor", CASTING=1), self._quads, ALL_ROUND)

    def _ready(self, begin: Begin, name: str, **defines: int) -> Program:
        path, shapes = f"render/plants/{name}", self._herb_shapes if defines.get("HERBS") else self._tree_shapes
        pictures, inputs = self._pictures.inputs(self._tier), begin()
        program = self._terrain.gpu.program(f"{path}.vert", f"{path}.frag", **quality_defines(self._tier), **defines)
        return program.set(plantShapes=shapes, **inputs, **self._inputs, **pictures)
