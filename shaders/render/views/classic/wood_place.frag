// The tree of one cell. A row is a block of viewer/render/views/classic/wood.py, and a column is a cell of that.

#include WORLD
#include "common/hash.glsl"
#include "render/views/classic/relief.glsl"

uniform sampler2D blocks;
uniform sampler2D distances;
uniform uint woodKey;
uniform float rangeCells;
uniform float treeReach;

// Its foot, measured from the camera. Then its sprite plus half of its scale, or 0 if there is none to be seen.
out vec4 tree;

// The first sprite of each group in viewer/render/views/classic/sprites.py.
const int CONIFERS = 0, BROADLEAVES = 3, SCRUB = 6, GORSE = 8;

const float IN_WOODS = 0.6, IN_THICKETS = 0.95, ON_MOORS = 0.1, ON_GRASS = 0.025;  // The share of cells with a tree.
const float PATH_METRES = 5.0;         // No path crosses a square of this side round a tree.
const float SHORE_METRES = 0.3;        // A foot is at least this far above the water.
const vec2 SCALES = vec2(0.75, 1.2);
const float FULL_SIZE_WITHIN = 0.75;   // Of its range. Beyond that a tree shrinks away, so that none pops up.
const int STAND_BLOCKS = 2;            // The side of a square that has its own share of conifers.

// Four shares from 0 to 1, in steps of 1/256. Those leave a tree's place exact, wherever the camera is.
vec4 sharesOf(uint bits) {
    return vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 256.0;
}

// -1 for none.
int spriteOn(int ground, vec4 chance, float conifers) {
    int tall = (chance.y < conifers ? CONIFERS : BROADLEAVES) + int(3.0 * chance.z);
    if (ground == GROUND_WOOD && chance.x < IN_WOODS) return tall;
    if (ground == GROUND_THICKET && chance.x < IN_THICKETS) return SCRUB + int(chance.y > 0.7);
    if (ground == GROUND_MOOR && chance.x < ON_MOORS) return GORSE;
    return ground == GROUND_GRASS && chance.x < ON_GRASS ? BROADLEAVES + int(3.0 * chance.z) : -1;
}

// Whether all within `treeReach` of a point is off the screen.
bool offScreen(vec3 position) {
    vec4 seen = frame.viewProjection * vec4(position, 1.0);
    vec2 focal = inversesqrt(vec2(dot(frame.rayRight, frame.rayRight), dot(frame.rayUp, frame.rayUp)));
    return any(greaterThan(abs(seen.xy) - seen.w, treeReach * sqrt(focal * focal + 1.0)));
}

bool groundHides(vec3 position) {
    vec4 seen = frame.viewProjection * vec4(position, 1.0);
    vec2 at = 0.5 + 0.5 * seen.xy / max(seen.w, 1e-6);
    float ground = textureLod(distances, at, 0.0).r;
    return ground > 0.0 && ground < seen.w - 2.0 * treeReach && at == clamp(at, 0.0, 1.0);
}

// The ground has no overhangs, so it hides a tree if it hides the corners above it.
bool behindHill(vec3 foot) {
    vec3 top = foot + treeReach * (vec3(0.0, 0.0, 0.5) + 0.7 * normalize(frame.rayUp));
    vec3 side = 0.3 * treeReach * normalize(frame.rayRight);
    return groundHides(top - side) && groundHides(top + side);
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), cell = ivec2(texel.x % BLOCK, texel.x / BLOCK);
    vec4 block = texelFetch(blocks, ivec2(0, texel.y), 0);
    ivec2 address = ivec2(int(block.w) % PATTERN_BLOCKS, int(block.w) / PATTERN_BLOCKS);
    uint bits = hashNode(address * BLOCK + cell, woodKey);
    vec4 chance = sharesOf(hashMix(bits));

    vec2 offset = block.xy + (vec2(cell) + 0.125 + 0.75 * sharesOf(bits).zw) * block.z;
    Point p = pointFrom(frame.eyeCell, offset);
    vec2 position = offset - frame.eyeFraction;
    float height = worldHeight(p, reliefLevel(position, 0.0));
    vec3 foot = vec3(position, height * frame.exaggeration - frame.eyeAltitude);

    float conifers = sharesOf(hashNode(address / STAND_BLOCKS, ~woodKey)).w;
    int sprite = spriteOn(worldGround(p, height), chance, conifers);
    bool stands = sprite >= 0 && height > frame.seaLevel / frame.exaggeration + SHORE_METRES * frame.metre;
#ifdef WORLD_HAS_PATHS
    stands = stands && worldPath(p, levelAbove(PATH_METRES * frame.metre) - 1) == 0.0;
#endif
    float shareOfRange = max(length(foot) / (rangeCells * block.z), length(position) / frame.reach);
    float scale = mix(SCALES.x, SCALES.y, chance.w) * min((1.0 - shareOfRange) / (1.0 - FULL_SIZE_WITHIN), 1.0);
    bool shows = stands && scale > 0.0 && !offScreen(foot) && !behindHill(foot);
    tree = vec4(foot, shows ? float(sprite) + 0.5 * scale : 0.0);
}
