// A world's height and ground type at a list of points.

#include WORLD

uniform isampler2D points;  // Cell, then fraction in units of 2^-24.
uniform int level;

out vec4 result;

void main() {
    ivec4 texel = texelFetch(points, ivec2(gl_FragCoord.xy), 0);
    Point p = Point(texel.xy, vec2(texel.zw) / 16777216.0);
    float height = worldHeight(p, level);
    result = vec4(height, 0.0, worldGround(p, height), 0.0);
#ifdef WORLD_HAS_REMAINDER
    result.y = worldHeightRemainder(p);
#endif
}
