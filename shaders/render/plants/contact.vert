// A corner of the patch of ground round a nearby trunk, from which the tree takes some of the sky.

#define CASTING 0
#include "render/plants/plant.glsl"
#include "render/shading/surface.glsl"

in ivec4 block;  // Column and row from the camera's cell, and level.

out vec2 corner;
flat out float strength;

void main() {
    Plant plant = plantAt((originMetre >> block.z) + block.xy, block.z);
    corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    strength = plant.kind == NO_PLANT || (block.z == 2 && plant.rank > 2) ? 0.0 : 1.0 - impostorShare(plant);
    vec2 place = plant.foot.xy + corner * sizeOf(plant).x * (plant.kind == YOUNG_FIR || plant.kind == HAZEL ? 2.8 : 2.0);
    gl_Position = strength > 0.0 ? project(vec3(place, groundAt(place))) : NOWHERE;
}
