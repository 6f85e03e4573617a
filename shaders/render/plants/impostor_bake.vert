// Draws every tree from every elevation, each into its own cell.

#include "render/plants/impostor.glsl"
#include "render/plants/plant_shape.glsl"

out vec2 uv;
out vec3 normal;
out float shade;

void main() {
    ivec2 cell = ivec2(gl_InstanceID % IMPOSTOR_GRID.x, gl_InstanceID / IMPOSTOR_GRID.x);
    float elevation = LOWEST_VIEW + VIEW_STEP * float(cell.x);
    mat3 view = mat3(1.0, 0.0, 0.0, 0.0, sin(elevation), cos(elevation), 0.0, -cos(elevation), sin(elevation));
    PlantVertex vertex = plantVertex(cell.y);
    vec3 seen = (vertex.position + faceEye(vertex, view[2])) * view;

    vec4 outline = texelFetch(impostorOutlines, cell, 0);
    vec2 within = vec2(0.5 + 0.5 * seen.x / outline.x, (seen.y - outline.y) / (outline.z - outline.y));
    gl_Position = vec4((vec2(cell) + within) / vec2(IMPOSTOR_GRID) * 2.0 - 1.0, -seen.z / 40.0, 1.0);
    uv = vertex.uv;
    normal = vertex.normal * view;
    shade = vertex.shade;
}
