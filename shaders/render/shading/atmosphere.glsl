// The clear sky, the air between the camera and what it sees, and the way from linear light to the screen.

#include "render/frame.glsl"

// A sketch of a clear sky, not a physical model. `direction` has length 1. Below the horizon it keeps that colour.
vec3 clearSky(vec3 direction) {
    const float HORIZON_FALLOFF = 7.0;  // The horizon's colour is mostly gone 10 degrees up.
    const float GLOW_OVERHEAD = 0.04, HALO_STRENGTH = 0.35;

    float low = 1.0 / (1.0 + HORIZON_FALLOFF * max(direction.z, 0.0));
    low *= low * (2.0 - low);
    float sunward = 0.5 + 0.5 * dot(direction, frame.sunDirection);
    sunward *= sunward;
    sunward *= sunward;
    float halo = sunward * sunward;
    halo *= halo;
    float glow = sunward * mix(GLOW_OVERHEAD, 1.0, low) + HALO_STRENGTH * halo * halo;
    return mix(frame.zenithColour, frame.horizonColour, low) + frame.glowColour * glow;
}

// The mean density, from 1 at sea level, of mist that thins exponentially with height, along the way to a position.
float meanMistDensity(vec3 position) {
    const float HALVINGS_PER_RELIEF = 11.0;
    float perHeight = HALVINGS_PER_RELIEF / frame.relief;
    float eye = (frame.eyeAltitude - frame.seaLevel) * perHeight;
    float target = max(eye + position.z * perHeight, 0.0);
    float climb = abs(target - eye) + 1e-3;
    return exp2(-min(eye, target)) * (1.0 - exp2(-climb)) / climb;
}

// The share of each colour that reaches the camera from a position, by the Beer-Lambert law. It falls to 0 at the edge
// of what is drawn, even in clear air. Optical depths count in halvings.
vec3 transmittance(vec3 position, float range) {
    const float HAZE_DEPTH = 3.2, MIST_DEPTH = 90.0;   // Out to that edge, at a fog of 1.
    const vec3 HAZE_SPECTRUM = vec3(0.66, 0.98, 1.5);  // Blue scatters most, though less so than in Rayleigh's law.
    // Slight haze goes a long way on dark ground, so in light fog the foreground is spared: (by fog, by distance).
    const vec2 HAZE_ONSET = vec2(0.2, 1.9), MIST_ONSET = vec2(0.1, 3.0);

    float fog = frame.fogAmount, share = range / frame.reach;
    float hazeOpticalDepth = HAZE_DEPTH * fog * share * min(dot(HAZE_ONSET, vec2(fog, share)), 1.0);
    float mistOpticalDepth = MIST_DEPTH * fog * fog * share * min(dot(MIST_ONSET, vec2(fog, share)), 1.0);
    float edge = clamp(2.0 - 2.0 * dot(position.xy, position.xy) / (frame.reach * frame.reach), 0.0, 1.0);
    return exp2(-hazeOpticalDepth * HAZE_SPECTRUM - mistOpticalDepth * meanMistDensity(position)) * edge * (2.0 - edge);
}

vec3 throughAir(vec3 colour, vec3 position) {
    float range = length(position);
    return mix(clearSky(position / range), colour, transmittance(position, range));
}

// Linear light to sRGB. The curve is a ratio of quadratics, as in Narkowicz's fit to the ACES filmic curve (2015), with
// coefficients chosen by eye for a slighter toe and a longer shoulder.
vec3 toneMap(vec3 light) {
    const vec2 ABOVE = vec2(1.5, 0.16);
    const vec3 BELOW = vec3(1.42, 0.56, 0.21);
    vec3 x = max(light, 0.0);
    vec3 root = sqrt(x * (x * ABOVE.x + ABOVE.y) / (x * (x * BELOW.x + BELOW.y) + BELOW.z));
    return root * (1.1 - 0.1 * root);  // The sRGB curve without a power: within 0.024, and 0.013 above 2% light.
}

// Interleaved gradient noise (Jimenez, 2014), from 0 to 1.
float gradientNoise(vec2 place) {
    return fract(52.9829189 * fract(dot(place, vec2(0.06711056, 0.00583715))));
}

// The same for a sample at a place in its tile.
float sampleNoise(vec2 place) {
    return gradientNoise(place + frame.firstSample);
}

// For choosing among steps or levels. Dense samples scatter their choices and average them. Sparse ones could not, and
// all take the middle.
float scattered(float noise) {
    return frame.spacing > 1.0 ? 0.5 : noise;
}

// Half a step of noise keeps smooth gradients from banding. A pixel's samples share it, or it would average away.
vec4 toScreen(vec3 light, vec2 place) {
    float noise = gradientNoise(floor((place + frame.firstSample) * min(frame.spacing, 1.0)));
    return vec4(toneMap(light) + (noise - 0.5) / 255.0, 1.0);
}
