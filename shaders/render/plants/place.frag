// Finds the plant of one cell: its place in metres from the cell's corner, the ground's height, and its traits packed
// in one whole number. Cells are counted in metres, whatever the world's unit. Twin of viewer/worlds/plants/lattice.py.

#include "common/hash.glsl"
#include "common/noise.glsl"
#include "render/heights/node.glsl"
#include "worlds/plants.glsl"
#include WORLD

uniform int plantRepeat;
uniform ivec2 anchor;    // A cell of the world near the camera.
uniform int footShift;   // Added to a level here, it gives the finest of the height cache that reaches as far.

// For a node of a level. Only a world that is REFINED has heights of that level's own.
float nodeHeight(Point p, int level) {
    const int FINEST = -30;
    return worldHeight(p, REFINED == 1 ? level : FINEST);
}

#include PLANTS

out vec4 plant;

const int HIGHEST_RANK = 7;

uint cellHash(ivec2 cell, int level, uint key) {
    return hashNode(cell & ((plantRepeat - 1) >> level), key + uint(level));
}

ivec2 chosenChild(ivec2 cell, int level) {
    uint bits = cellHash(cell, level, 0x51u);
    return 2 * cell + ivec2(bits >> 31, bits >> 30 & 1u);
}

void main() {
    ivec2 cell = thisNode();
    int level = min(nodeLevel, 2), rank = nodeLevel;
    while (rank < HIGHEST_RANK && chosenChild(cell >> rank + 1 - nodeLevel, rank + 1) == cell >> rank - nodeLevel) {
        rank++;
    }
    for (int k = nodeLevel; k > level; k--) cell = chosenChild(cell, k);

    uint bits = cellHash(cell, level, 0xA7u), more = hashMix(bits);
    vec2 offset = vec2((2 * ivec2(bits >> 28, bits >> 24 & 15u) + 5) * (64 << level) / 40) / 64.0;
    Point corner = nodePoint(cell, level + metreLevel, anchor);
    Point p = pointFrom(corner.cell, corner.fraction + offset * spacingOf(metreLevel));
    vec3 dice = vec3(uvec3(more >> 24, more >> 16, more >> 8) & 255u) / 256.0;

#if HERBS
    int kind = worldHerb(p, dice);
#else
    int kind = worldTree(p, rank, dice);
#endif
    int traits = kind + 1 | rank << 4 | int(bits >> 8 & 0xFFFFu) << 7;
    float height = nodeHeight(p, nodeLevel + footShift);
    plant = vec4(vec2((cell << level) - (thisNode() << nodeLevel)) + offset, height, float(traits));
}
