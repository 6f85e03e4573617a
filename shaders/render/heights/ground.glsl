// The ground at a position measured from the camera: from the height cache or, in a program that has the world's
// GLSL, directly from that.

#include "render/frame.glsl"
#include "render/heights/heights.glsl"
#include WORLD

uniform float cacheRadius;
uniform float lodAltitude;

// The finest level that reaches a position, and how far it has faded into the next.
int surfaceLevel(vec2 position, out float fade) {
    float texels = sqrt(dot(position, position) + lodAltitude * lodAltitude) / cacheRadius;
    int level = clamp(levelAbove(texels), cachedLevels.x, cachedLevels.y);
    fade = level < cachedLevels.y ? clamp(texels * spacingOf(-level) * 4.0 - 3.0, 0.0, 1.0) : 0.0;
    return level;
}

vec2 surfaceCoordinates(vec2 position, int level) {
    return clipmapCoordinates(heightLayout, level, phaseAt(position, wrapFrequency(level)));
}

Point pointAt(vec2 position) {
    return pointFrom(frame.eyeCell, frame.eyeFraction + position);
}

// In the world's units.
float groundHeight(vec2 position, int level) {
#ifdef WORLD_GLSL
    return worldHeight(pointAt(position), level);
#else
    return cachedHeight(level, phaseAt(position, wrapFrequency(level)));
#endif
}
