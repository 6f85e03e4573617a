// Bumps a few pixels across at any distance, fixed to the world. They roughen the ground and ripple the water.

#include "render/frame.glsl"
#include "render/heights/heights.glsl"
#include "common/noise.glsl"

uniform sampler2D grainNoise;

// A slope with a deviation of about 1. `texel` is the size wanted; `drift` moves the pattern, in its own repeats.
vec2 grainAt(vec2 position, float texel, vec2 drift) {
    texel = min(texel, frame.worldPeriod / 512.0);
    int level = levelAbove(texel) - 1;
    float fade = texel * spacingOf(-level) - 1.0;
    vec4 slopes = signedNoise(textureLod(grainNoise, phaseAt(position, spacingOf(-level - 9)) + drift, 0.0));
    return mix(slopes.xy, slopes.zw, fade) * keepingContrast(fade);
}
