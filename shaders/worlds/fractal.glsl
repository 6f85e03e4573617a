// Diamond-square and xmountains: the levels that refine.frag has left in the height cache.

#include "worlds/world.glsl"
#include "render/heights/heights.glsl"

float worldHeight(Point p, int level) {
    level = clamp(level, cachedLevels.x, cachedLevels.y + 1);
    return cachedHeight(level, phaseOf(p, level + levelAbove(heightLayout.x) - 1));
}

int worldGround(Point p, float height) {
    return climateGround(height);
}

vec4 worldCover(Point p, float height, int level) {
    return vec4(0.0);
}
