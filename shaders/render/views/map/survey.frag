// The heights under one block of the map, and whether each is known.

#include WORLD
#include "render/views/map/scatter.glsl"

uniform ivec2 firstNode;
uniform int level;
uniform ivec2 anchor;
uniform float gapReach;  // How far from a gap in the data the drawn ground begins to fall away.
uniform float ownSeaLevel;

out vec2 result;

void main() {
    ivec2 node = firstNode + ivec2(gl_FragCoord.xy);
    Point p = nodePoint(node, level, anchor);
    // One look-up is enough, since the spline does the rest of the smoothing, unless they must be scattered.
    float height = 0.0;
    uint n = 0u, count = isScattered ? 4u : 1u;
    do {
        vec2 offset = (scatter(node, n) + vec2(n & 1u, n >> 1) - 1.0) * spacingOf(level - 1) * float(isScattered);
        height += worldHeight(pointFrom(p.cell, p.fraction + offset), level - int(!isScattered)) / float(count);
    } while (++n < count);
    result = vec2(height, 1.0);

#if GAPS
    // That cliff is not in the data, so beside a gap take the file's own height.
    bool beside = false;
    for (int corner = 0; corner < 4; corner++) {
        vec2 offset = (vec2(corner & 1, corner >> 1) * 2.0 - 1.0) * gapReach;
        beside = beside || worldGround(pointFrom(p.cell, p.fraction + offset), height) == GROUND_MISSING;
    }
    float own = worldHeight(p, -64);
#ifdef WORLD_HAS_REMAINDER
    own += worldHeightRemainder(p);
#endif
    result = vec2(beside && own > ownSeaLevel ? own : height, worldGround(p, height) != GROUND_MISSING);
#endif
}
