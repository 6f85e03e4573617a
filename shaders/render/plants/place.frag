// Finds the plant of one cell: its place from the cell's corner, the ground's height, and its traits packed in one
// whole number. viewer/render/plants/__init__.py explains ranks.

#include "common/hash.glsl"
#include "render/heights/node.glsl"
#include "worlds/plants.glsl"
#include WORLD
#include PLANTS

out vec4 plant;

const int HIGHEST_RANK = 7;

// Like the features, the plants repeat every 65,536 m.
uint cellHash(ivec2 cell, int level, uint key) {
    return hashNode(cell & (0xFFFF >> level), key + uint(level));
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
    vec2 offset = (vec2(bits >> 28, bits >> 24 & 15u) + 2.5) / 20.0 * spacingOf(level);
    Point p = pointFrom(cell << level, floor(offset * 64.0) / 64.0);
    vec3 dice = vec3(uvec3(more >> 24, more >> 16, more >> 8) & 255u) / 256.0;

    // Loops that run once or never, which software renderers skip where they would not skip a branch.
    int kind = NO_PLANT;
    for (int i = level; i < 1; i++) kind = worldHerb(p, dice);
    for (int i = level; i > 1; i--) kind = worldTree(p, rank, dice);
    int traits = kind + 1 | rank << 4 | int(bits >> 8 & 0xFFFFu) << 7;
    plant = vec4(vec2(p.cell - (thisNode() << nodeLevel)) + p.fraction, worldHeight(p, nodeLevel), float(traits));
}
