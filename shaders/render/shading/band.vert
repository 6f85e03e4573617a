// A strip across the screen whose depth varies from bottom to top.

#define FEW_VERTICES  // See viewer/gl/relay.py.

#include "render/frame.glsl"

uniform vec4 band;  // y at the bottom and the top, then depth at each.

out vec3 ray;
invariant gl_Position;  // Passes with opposite depth tests must agree on every pixel.

void main() {
    bool top = gl_VertexID >= 2;
    vec2 screen = vec2((gl_VertexID & 1) * 2 - 1, top ? band.y : band.x);
    ray = rayThrough(screen);
    gl_Position = vec4(screen, top ? band.w : band.z, 1.0);
}
