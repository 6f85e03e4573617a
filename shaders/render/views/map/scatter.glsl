// On a grid too coarse for a world that repeats, regular samples would give moire. Scattered ones give an even grain.

#include "common/hash.glsl"

uniform bool isScattered;

// A point in the unit square.
vec2 scatter(ivec2 node, uint number) {
    uint bits = hashNode(node, number);
    return vec2(bits >> 16, bits & 0xFFFFu) / 65536.0;
}
