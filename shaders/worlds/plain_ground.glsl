// For a world whose ground types follow its climate alone, and that lays no colour over them.

#include "worlds/world.glsl"

int worldGround(Point p, float height) {
    return climateGround(height);
}

vec4 worldCover(Point p, float height, int level, float usualLevel) {
    return vec4(0.0);
}
