// A corner of one of Lander's tiles.

#include "render/views/classic/tile_ground.glsl"

in ivec3 tile;

flat out vec3 paint;

#if SHADOWS
uniform ivec2 shadowCorner;
uniform float shadowTiles;

flat out vec3 shadedPaint;
out vec2 onPlan;
#endif

void main() {
    int code = colourOfTile(tile);
    paint = archimedesRgb(code);
    ivec2 corner = tile.xy + ivec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = projectOnPatch(vec2(corner) - patchCentre, tileHeight(corner) * stretch);
#if SHADOWS
    const float SHADOW_GUNS = 4.5;  // What is left of a full gun. Black would look like a hole in the patch.
    shadedPaint = archimedesRgb(archimedesCode(ivec3(paint * SHADOW_GUNS + 0.5) & 12 | 1));
    onPlan = vec2(corner - shadowCorner) / shadowTiles;
#endif
}
