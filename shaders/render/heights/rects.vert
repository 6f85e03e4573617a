// Covers a rectangle of nodes in a clipmap. It may wrap round its level, so it is drawn as four clipped copies.

#define FEW_VERTICES  // See viewer/gl/relay.py.

#include "render/heights/clipmap.glsl"

in ivec4 rect;  // First node, then size.
in int rectLevel;
uniform vec4 targetLayout;

flat out ivec2 nodeOffset;  // Add gl_FragCoord to get the node's address.
flat out int nodeLevel;

void main() {
    int size = int(targetLayout.x);
    int copy = gl_VertexID / 6;
    int vertex = gl_VertexID - 6 * copy;
    ivec2 corner = ivec2(0x1A >> vertex, 0x34 >> vertex) & 1;

    // The first copy starts at 1 to `size`, so that a node in column 0 is drawn in the spare column too.
    ivec2 first = ((rect.xy - 1) & (size - 1)) + 1 - size * ivec2(copy & 1, copy >> 1);
    ivec2 base = ivec2(levelCorner(targetLayout, rectLevel));
    nodeOffset = rect.xy - first - base;
    nodeLevel = rectLevel;
    vec2 texel = vec2(base + clamp(first + corner * rect.zw, 0, size + 1));
    gl_Position = vec4(texel * targetLayout.zw * 2.0 - 1.0, 0.0, 1.0);
}
