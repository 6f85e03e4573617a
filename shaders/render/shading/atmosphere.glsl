// The clear sky, the air between the camera and what it sees, and the way from linear light to the screen.

#include "render/frame.glsl"

// `direction` has length 1. Below the horizon the colour stays that of the horizon.
vec3 clearSky(vec3 direction) {
    float low = 1.0 / (1.0 + 7.0 * max(direction.z, 0.0));
    low *= low * (2.0 - low);
    float sunward = 0.5 + 0.5 * dot(direction, sunDirection);
    sunward *= sunward;
    sunward *= sunward;
    float halo = sunward * sunward;
    halo *= halo;
    return mix(zenithColour, horizonColour, low) + glowColour * (sunward * (0.04 + 0.96 * low) + 0.35 * halo * halo);
}

// The share of each colour that reaches the camera from a position, through haze and through mist that thins
// exponentially with height. It falls to 0 at the edge of what is drawn, even in clear air.
vec3 transmittance(vec3 position, float range) {
    float perHeight = 11.0 / relief;
    float eye = (eyeAltitude - seaLevel) * perHeight;
    float target = max(eye + position.z * perHeight, 0.0);
    float climb = abs(target - eye) + 1e-3;
    float mist = exp2(-min(eye, target)) * (1.0 - exp2(-climb)) / climb;  // Its mean density along the ray.
    // Slight haze goes a long way on dark ground, so in light fog the foreground is spared.
    float share = range / reach;
    float thickness = fogAmount * share * 3.2 * min(0.2 * fogAmount + 1.9 * share, 1.0);
    float misty = fogAmount * fogAmount * share * mist * 90.0 * min(0.1 * fogAmount + 3.0 * share, 1.0);
    float edge = clamp(2.0 - 2.0 * dot(position.xy, position.xy) / (reach * reach), 0.0, 1.0);
    return exp2(-thickness * vec3(0.66, 0.98, 1.5) - misty) * edge * (2.0 - edge);
}

vec3 throughAir(vec3 colour, vec3 position) {
    float range = length(position);
    return mix(clearSky(position / range), colour, transmittance(position, range));
}

// Linear light to sRGB. The curve has a slight toe and a long shoulder.
vec3 toneMap(vec3 light) {
    vec3 x = max(light, 0.0);
    vec3 root = sqrt(x * (x * 1.5 + 0.16) / (x * (x * 1.42 + 0.56) + 0.21));
    return root * (1.1 - 0.1 * root);
}

// Interleaved gradient noise (Jimenez, 2014), from 0 to 1.
float pixelNoise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel + tileCorner, vec2(0.06711056, 0.00583715))));
}

// Half a step of noise keeps smooth gradients from banding.
vec4 toScreen(vec3 light, float noise) {
    return vec4(toneMap(light) + (noise - 0.5) / 255.0, 1.0);
}
