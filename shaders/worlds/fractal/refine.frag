// One STEP of midpoint displacement. Twin of refine in viewer/worlds/fractal/refinement.py.
// A fragment is a cell of the coarser grid, and holds its four finer nodes:
//
//     b  a      r: corner         g: edge along x
//     r  g      b: edge along y   a: centre

#include "render/heights/clipmap.glsl"
#include "common/hash.glsl"
#include "render/heights/node.glsl"

uniform sampler2D source;  // The height cache at step 1, and after that the step before.
uniform vec4 sourceLayout;
uniform sampler2D offsetTable;
uniform int parentLevel;
uniform uvec2 keys;  // This step's, and step 5's.
uniform float scale;
uniform float keep;  // The share of its old height that a regenerated node keeps.
uniform int smoothing;
uniform bool crossUpdate;

out vec4 nodes;

vec4 cellAt(int i, int j) {
    return texelFetch(source, clipmapTexel(sourceLayout, STEP == 1 ? parentLevel : 0, thisNode() + ivec2(i, j)), 0);
}

float offsetAt(int i, int j, uint key) {
    return scale * texelFetch(offsetTable, ivec2(hashNode(2 * thisNode() + ivec2(i, j), key) >> 20, 0), 0).r;
}

float mean(float a, float b, float c, float d) {
    return (a + b + c + d) * 0.25;
}

float edgeMean(float a, float b, float besideA, float besideB) {
    return crossUpdate ? mean(a, b, besideA, besideB) : (a + b) * 0.5;
}

void main() {
    vec4 here = cellAt(0, 0);
    nodes = here;
#if STEP == 1
    nodes.a = mean(here.r, cellAt(1, 0).r, cellAt(0, 1).r, cellAt(1, 1).r) + offsetAt(1, 1, keys.x);
#elif STEP == 2
    nodes.r = mix(mean(cellAt(-1, -1).a, cellAt(0, -1).a, cellAt(-1, 0).a, here.a), here.r, keep)
        + offsetAt(0, 0, keys.x);
#elif STEP == 3
    nodes.g = edgeMean(here.r, cellAt(1, 0).r, cellAt(0, -1).a, here.a) + offsetAt(1, 0, keys.x);
    nodes.b = edgeMean(here.r, cellAt(0, 1).r, cellAt(-1, 0).a, here.a) + offsetAt(0, 1, keys.x);
#else
    if ((smoothing & 2) != 0) {
        nodes.a = mix(edgeMean(here.g, cellAt(0, 1).g, here.b, cellAt(1, 0).b), here.a, keep) + offsetAt(1, 1, keys.x);
    }
    if ((smoothing & 1) != 0) {
        nodes.r = mix(mean(cellAt(-1, 0).g, here.g, cellAt(0, -1).b, here.b), here.r, keep) + offsetAt(0, 0, keys.y);
    }
#endif
}
