// Looking up the surface cache at a position measured from the camera.

#include "render/heights/heights.glsl"
#include "render/shading/sunlight.glsl"

uniform sampler2D colourClipmap;  // bake.frag says what these hold.
uniform sampler2D normalClipmap;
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

// Albedo, and direct sunlight in alpha.
vec4 surfaceColour(vec2 coordinates) {
    vec4 texel = textureLod(colourClipmap, coordinates, 0.0);
    return texel * texel;
}

vec2 horizonAt(vec2 position, int level) {
    vec2 phase = phaseAt(position, wrapFrequency(level));
    return textureLod(horizonClipmap, clipmapCoordinates(horizonLayout, level, phase), 0.0).rg;
}

// The share of the sun that the hills let through to the ground or water at a position.
float sunAt(vec2 position) {
    float fade;
    return sunAbove(horizonAt(position, surfaceLevel(position, fade)).r);
}
