"""Trees and undergrowth. The GPU decides where they stand, and keeps that in a clipmap that follows the camera.

Every 4 m cell has one place for a plant. A cell of 8 m takes one of its four places by a hash, a cell of 16 m one
of those, and so on. A place's rank is the level of the largest cell that takes it, and it shows out to a distance
in proportion to that cell, so each doubling of the range costs the same.
"""

from typing import Any

import moderngl

from viewer.caching import Cache
from viewer.gl.gpu import Gpu, Program
from viewer.render.frame import Frame
from viewer.render.heights.cache import HeightCache
from viewer.render.heights.clipmap import RECTS, STEP, Clipmap, level_origin
from viewer.render.object_detail import DETAILS
from viewer.render.plants.impostors import bake_impostors, mesh_texture
from viewer.render.plants.selection import ALL_ROUND, Ring, Wedge, select_blocks, wedge_of
from viewer.render.plants.shapes import herb_meshes, mesh_indices, quad_indices, tree_meshes
from viewer.render.plants.sprites import sprite_sheet
from viewer.render.quality import Tier, quality_defines
from viewer.render.terrain import Terrain

HERB_LEVEL, SHRUB_LEVEL, TREE_LEVEL = 0, 2, 3
BLOCK = 4
"""Impostors are instanced in squares of this many cells."""

_CROWN = 8.0  # No tree spreads further from its trunk.


def _may_be_near(frame: Frame, distance: float) -> bool:
    """Whether a plant could be within this distance. They grow on no slope steeper than 2."""
    return frame.clearance < 3 * max(frame.scene.exaggeration, 1) * distance


class _Blocks:
    """A buffer of the cells of some rings that are in view."""

    def __init__(self, gpu: Gpu, side: int, *rings: Ring) -> None:
        self._buffer = gpu.ctx.buffer(reserve=8, dynamic=True)
        self._side, self._rings = side, rings
        self._holds: Cache[None] = Cache()

    def draw(self, program: Program, indices: moderngl.Buffer, wedge: Wedge) -> None:
        if self._holds.changed(wedge):
            blocks = select_blocks(self._rings, self._side, wedge)
            self._buffer.orphan(len(blocks))
            self._buffer.write(blocks)
        program.array((self._buffer, "4i2 /i", "block"), indices=indices).render(instances=self._buffer.size // 8)


class PlantPictures:
    """The textures that all quality levels share."""

    def __init__(self, gpu: Gpu) -> None:
        sprites = gpu.upload(sprite_sheet(), mipmaps=True)
        sprites.filter = moderngl.NEAREST_MIPMAP_NEAREST, moderngl.NEAREST
        self._inputs = {"sprites": sprites, **bake_impostors(gpu, sprites)}

    def inputs(self, tier: Tier) -> dict[str, moderngl.Texture]:
        """Blending texels takes a software renderer longer than all the rest of a leaf's shading."""
        smooth = moderngl.LINEAR_MIPMAP_NEAREST, moderngl.LINEAR
        for name in ("sprites", "impostors"):
            self._inputs[name].filter = (
                smooth if tier == Tier.HIGH else (moderngl.NEAREST_MIPMAP_NEAREST, moderngl.NEAREST)
            )
        return self._inputs


class Plants:
    """For one quality level."""

    def __init__(self, terrain: Terrain, tier: Tier) -> None:
        self._terrain, self._tier = terrain, tier
        gpu, detail = terrain.gpu, DETAILS[tier]
        self._detail = detail
        self.clipmap = Clipmap(
            gpu, 1 << (2 * detail.ring_cells + STEP + 2 * BLOCK - 1).bit_length(), [(4, "f4")], levels=8
        )

        self._levels = range(SHRUB_LEVEL, detail.top_level + 1)
        far = {k: detail.ring_cells * 2.0**k for k in self._levels}
        rings = (Ring(k, far.get(k - 1, 0), far[k], _CROWN * 2 ** max(k - TREE_LEVEL, 0)) for k in self._levels)
        self._far = _Blocks(gpu, BLOCK, *rings)
        near = detail.mesh_range
        self._near = _Blocks(gpu, 1, Ring(TREE_LEVEL, 0, near, _CROWN), Ring(SHRUB_LEVEL, 0, near / 2, _CROWN / 2))
        self._herbs = _Blocks(gpu, 1, Ring(HERB_LEVEL, 0, detail.herb_range, 1.5))
        self._casters = _Blocks(gpu, BLOCK, Ring(SHRUB_LEVEL, 0, 1.3 * detail.shadow_range, 0))

        self._tree_shapes = mesh_texture(gpu, tree_meshes(detail.tree))
        self._herb_shapes = mesh_texture(gpu, herb_meshes(detail.herb))
        self._wood, self._foliage = map(gpu.ctx.buffer, mesh_indices(detail.tree))
        self._herb_cards = gpu.ctx.buffer(mesh_indices(detail.herb)[1])
        self._quad, self._quads = (gpu.ctx.buffer(quad_indices(count)) for count in (1, BLOCK * BLOCK))
        self._inputs = {
            "plantClipmap": self.clipmap.texture, "plantLayout": self.clipmap.layout, "ringCells": detail.ring_cells,
            "topLevel": detail.top_level, "meshRange": near, "herbRange": detail.herb_range,
        }  # fmt: skip

    def update(self, frame: Frame, heights: HeightCache) -> None:
        """Centre the clipmap on the camera."""
        world, (x, y), terrain = frame.world, frame.cell, self._terrain
        levels = [*self._levels, *([HERB_LEVEL] if self._detail.herb_range else [])]
        contents = (heights.contents, heights.finest) if world.levels else world
        if rects := self.clipmap.move(contents, {k: level_origin(x, y, k, self.clipmap.size) for k in levels}):
            assert world.plants
            program = terrain.shader.program(world, RECTS, "render/plants/place.frag", PLANTS=world.plants.shader)
            terrain.painter.load(rects)
            terrain.painter.paint(program.set(**heights.inputs, **terrain.noise.inputs(world)), self.clipmap)

    def draw_contacts(self, frame: Frame, inputs: dict[str, Any]) -> None:
        """Blend shade into the ground round the nearest trunks."""
        if _may_be_near(frame, self._detail.mesh_range):
            self._near.draw(self._program("contact").set(**inputs, **self._inputs), self._quad, wedge_of(frame))

    def draw(self, frame: Frame, inputs: dict[str, Any]) -> None:
        detail, wedge, inputs = self._detail, wedge_of(frame), {**inputs, **self._inputs}
        if _may_be_near(frame, detail.mesh_range):
            for wood, indices in ((1, self._wood), (0, self._foliage)):
                program = self._program("plant", WOOD=wood, HERBS=0).set(plantShapes=self._tree_shapes, **inputs)
                self._near.draw(program, indices, wedge)
        if _may_be_near(frame, detail.herb_range):
            program = self._program("plant", WOOD=0, HERBS=1).set(plantShapes=self._herb_shapes, **inputs)
            self._herbs.draw(program, self._herb_cards, wedge)
        self._far.draw(self._program("impostor", CASTING=0).set(**inputs), self._quads, wedge)

    def cast(self, inputs: dict[str, Any]) -> None:
        """Draw the trees into the shadow map."""
        self._casters.draw(self._program("impostor", CASTING=1).set(**inputs, **self._inputs), self._quads, ALL_ROUND)

    def _program(self, name: str, **defines: int) -> Program:
        path = f"render/plants/{name}"
        return self._terrain.gpu.program(f"{path}.vert", f"{path}.frag", **quality_defines(self._tier), **defines)
