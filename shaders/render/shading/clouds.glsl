// A layer of fractal cloud, on a shallow dome that stays above the camera.

#include "common/noise.glsl"
#include "render/shading/atmosphere.glsl"

uniform sampler2D cloudNoise;

vec4 cloudTexel(vec2 coordinates) {
    return signedNoise(textureLod(cloudNoise, coordinates, 0.0));
}

// How far across the cloud texture a direction is from overhead, at the clouds' base.
vec2 cloudReach(vec3 direction) {
    return 0.085 * direction.xy / (max(direction.z, 0.0) + 0.12);
}

float cloudDensity(float noise) {
    return noise + 5.0 * frame.cloudCover - 2.8;
}

// `lit` is 0 in a cloud's own shadow and 1 in full sun. Thin cloud glows when the sun is behind it.
vec3 cloudColour(float lit, vec3 direction) {
    float sunward = max(dot(direction, frame.sunDirection), 0.0);
    sunward *= sunward;
    vec3 direct = (0.5 * frame.sunColour + 0.3 * frame.glowColour) * lit * (1.0 + 1.3 * sunward * sunward);
    return 0.62 * frame.ambientColour + 0.2 * frame.horizonColour + direct;
}

// Colour times opacity, and opacity, from one look-up.
vec4 flatClouds(vec3 direction, bool billowing) {
    vec2 coordinates = frame.cloudOffset + cloudReach(direction);
    vec4 cloud = cloudTexel(coordinates);
    if (billowing) cloud += cloudTexel(coordinates * 4.0) * vec4(0.22, 0.0, 0.4, 0.4);
    float density = cloudDensity(cloud.x) + 0.12 * cloud.y;
    float lit = 0.2 + 0.75 / (1.0 + density * density * 1.6) * (1.0 - 0.2 * dot(cloud.zw, frame.sunDirection.xy));
    return vec4(cloudColour(lit, direction), 1.0) * smoothstep(-0.35, 1.2, density);
}

// The same from a march through the layer, in which denser clouds heap higher.
vec4 heapedClouds(vec3 direction, float noise) {
    const int STEPS = 20;
    vec2 across = cloudReach(direction);
    float light = 0.0, clear = 1.0;
    for (int i = 0; i < STEPS; i++) {
        float up = (float(i) + noise) / float(STEPS);
        vec2 coordinates = frame.cloudOffset + across * (0.97 + 0.17 * up);
        vec4 cloud = cloudTexel(coordinates);
        // Unrelated parts of the texture, stacked and blended, make noise in three dimensions.
        float storey = floor(4.0 * up);
        vec4 billows = mix(cloudTexel(coordinates * 4.0 + 0.37 * storey),
                           cloudTexel(coordinates * 4.0 + 0.37 * (storey + 1.0)), 4.0 * up - storey);
        float body = cloudDensity(cloud.x) + 0.1;
        float density = body + 0.3 * billows.x + 0.14 * billows.y - 2.0 * up * up - 2.5 * max(0.2 - up, 0.0);
        float opacity = 0.55 * smoothstep(0.0, 0.55, density);
        float overhead = max(body - 2.0 * up, 0.0) + 0.2 * dot(cloud.zw + 0.7 * billows.zw, frame.sunDirection.xy);
        light += clear * opacity * (0.04 + 0.96 * exp2(-2.4 * max(overhead + 0.1, 0.0)));
        clear *= 1.0 - opacity;
    }
    return vec4(cloudColour(light / max(1.0 - clear, 1e-4), direction), 1.0) * (1.0 - clear);
}

// The sky in a direction, with the sun behind these clouds, which fade into the haze low down.
vec3 skyBehind(vec4 clouds, vec3 direction) {
    clouds *= smoothstep(0.015, 0.2, direction.z) * min(20.0 * frame.cloudCover, 1.0);
    float fromSun = 1.0 - dot(direction, frame.sunDirection);
    float disc = clamp(2.0 - fromSun * 2e4, 0.0, 1.0) * (1.0 - clouds.a);
    float sun = (0.0004 / (fromSun + 0.0008) + 12.0 * disc) * clamp(40.0 * direction.z, 0.0, 1.0);
    return (clearSky(direction) + frame.sunColour * sun) * (1.0 - clouds.a) + clouds.rgb;
}
