// Diamond-square and xmountains: the levels that refine.frag has left in the height cache.

#include "worlds/plain_ground.glsl"
#include "render/heights/heights.glsl"

uniform sampler2D offsetTable;  // For refine.frag.

float worldHeight(Point p, int level) {
    level = clamp(level, cachedLevels.x, cachedLevels.y + 1);
    return cachedHeight(level, phaseOf(p, level + levelAbove(heightLayout.x) - 1));
}
