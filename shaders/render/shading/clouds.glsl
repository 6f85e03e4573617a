// A layer of fractal cloud.

#include "common/noise.glsl"
#include "render/shading/atmosphere.glsl"
#include "render/shading/cloud_dome.glsl"

uniform sampler2D cloudNoise;
uniform int cloudSteps;

vec4 cloudTexel(vec2 coordinates) {
    return signedNoise(textureLod(cloudNoise, coordinates, 0.0));
}

float cloudDensity(float noise) {
    const float CLEAR_SKY = -2.8, COVER_GAIN = 5.0;  // In standard deviations of the noise.
    return noise + COVER_GAIN * frame.cloudCover + CLEAR_SKY;
}

// `lit` is 0 in a cloud's own shadow and 1 in full sun. Thin cloud glows when the sun is behind it.
vec3 cloudColour(float lit, vec3 direction) {
    const float SUN = 0.52, AMBIENT = 0.92;  // How much of each light it returns. By eye.
    const float FORWARD_SCATTER = 1.3;

    float sunward = max(dot(direction, frame.sunDirection), 0.0);
    sunward *= sunward;
    vec3 direct = SUN * frame.sunOnClouds * lit * (1.0 + FORWARD_SCATTER * sunward * sunward);
    return AMBIENT * frame.ambientColour + direct;
}

// Colour times opacity, and opacity, from one look-up. It is enough for a reflection.
vec4 flatClouds(vec3 direction) {
    vec2 coordinates = frame.cloudOffset + cloudReach(direction);
    vec4 cloud = cloudTexel(coordinates);
    float density = cloudDensity(cloud.x) + 0.12 * cloud.y;
    float lit = 0.2 + 0.75 / (1.0 + density * density * 1.6) * (1.0 - 0.2 * dot(cloud.zw, frame.sunDirection.xy));
    return vec4(cloudColour(lit, direction), 1.0) * smoothstep(-0.35, 1.2, density);
}

// The same from a march through the layer, in which denser clouds heap higher. `up` runs from its base to its top.
vec4 heapedClouds(vec3 direction, float noise) {
    const float LAYER_DEPTH = 23.0;  // The optical depth, in halvings, of a cloud that fills the layer.
    const vec2 LEAN = vec2(0.97, 0.17);  // Where a ray enters the layer and how much further it leaves, in its reach.
    const float STOREYS = 4.0, STOREY_SHIFT = 0.37, BILLOW_FREQUENCY = 4.0;
    const vec2 BILLOW_DEPTHS = vec2(0.3, 0.14);  // How far two octaves eat into a cloud.
    const float DOMING = 2.0, BASE_HEIGHT = 0.2, BASE_THINNING = 2.5;  // They round its top and flatten its base.
    const float EDGE_SOFTNESS = 0.55, SUN_DEPTH = 2.4, LEAST_LIGHT = 0.04;

    float stride = 1.0 / float(cloudSteps), solid = 1.0 - exp2(-LAYER_DEPTH * stride);
    vec2 across = cloudReach(direction);
    float light = 0.0, clear = 1.0, up = noise * stride;
    do {
        vec2 coordinates = frame.cloudOffset + across * (LEAN.x + LEAN.y * up);
        vec4 cloud = cloudTexel(coordinates);
        // Unrelated parts of the texture, stacked and blended, make noise in three dimensions.
        float storey = floor(STOREYS * up);
        vec4 billows = mix(cloudTexel(coordinates * BILLOW_FREQUENCY + STOREY_SHIFT * storey),
                           cloudTexel(coordinates * BILLOW_FREQUENCY + STOREY_SHIFT * (storey + 1.0)),
                           STOREYS * up - storey);
        float body = cloudDensity(cloud.x) + 0.1;
        float density = body + dot(BILLOW_DEPTHS, billows.xy) - DOMING * up * up
            - BASE_THINNING * max(BASE_HEIGHT - up, 0.0);
        float opacity = solid * smoothstep(0.0, EDGE_SOFTNESS, density);
        float overhead = max(body - DOMING * up, 0.0) + 0.2 * dot(cloud.zw + 0.7 * billows.zw, frame.sunDirection.xy);
        light += clear * opacity * mix(LEAST_LIGHT, 1.0, exp2(-SUN_DEPTH * max(overhead + 0.1, 0.0)));
        clear *= 1.0 - opacity;
        up += stride;
    } while (up < 1.0);
    return vec4(cloudColour(light / max(1.0 - clear, 1e-4), direction), 1.0) * (1.0 - clear);
}

// The sky in a direction, with the sun behind these clouds, which fade into the haze low down.
vec3 skyBehind(vec4 clouds, vec3 direction) {
    const float CLEAR_OF_HAZE = 0.2;
    const float DISC_EDGE = 2e4, DISC_BRIGHTNESS = 12.0;  // The disc fades out 0.8 degrees from its middle.
    const float AUREOLE = 0.0004, AUREOLE_SPREAD = 0.0008;

    clouds *= smoothstep(LOWEST_CLOUDS, CLEAR_OF_HAZE, direction.z) * min(20.0 * frame.cloudCover, 1.0);
    float fromSun = 1.0 - dot(direction, frame.sunDirection);
    float disc = clamp(2.0 - fromSun * DISC_EDGE, 0.0, 1.0) * (1.0 - clouds.a);
    float sun = (AUREOLE / (fromSun + AUREOLE_SPREAD) + DISC_BRIGHTNESS * disc) * clamp(40.0 * direction.z, 0.0, 1.0);
    return (clearSky(direction) + frame.sunColour * sun) * (1.0 - clouds.a) + clouds.rgb;
}
