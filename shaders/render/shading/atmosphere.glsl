// The clear sky, the air between the camera and what it sees, and the way from linear light to the screen.

#include "render/frame.glsl"

uniform sampler2D skyView;  // Hillaire's sky-view table (2020), from viewer/render/shading/daylight.py.

// `direction` has length 1. Below the horizon this is the colour of the haze. The square roots give the most texels to
// where the sky changes fastest: round the sun, and low down.
vec3 clearSky(vec3 direction) {
    const vec2 TEXELS = vec2(32.0, 40.0), HORIZON_AT_SUN = vec2(0.5, 8.5);
    const float SPAN = 31.0;  // In texels, from the sun to its opposite and from the horizon to the zenith.
    vec2 place = sqrt(max(vec2(0.5 - 0.5 * dot(direction, frame.sunDirection), direction.z), 0.0));
    place.y += min(direction.z, 0.0);
    return textureLod(skyView, place * (SPAN / TEXELS) + HORIZON_AT_SUN / TEXELS, 0.0).rgb;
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
    const float HAZE_DEPTH = 3.2, MIST_DEPTH = 90.0;   // Out to hazeReach, at a fog of 1.
    const vec3 HAZE_SPECTRUM = vec3(0.66, 0.98, 1.5);  // Blue scatters most, though less so than in Rayleigh's law.
    // Slight haze goes a long way on dark ground, so in light fog the foreground is spared: (by fog, by distance).
    const vec2 HAZE_ONSET = vec2(0.2, 1.9), MIST_ONSET = vec2(0.1, 3.0);

    float fog = frame.fogAmount, share = range / frame.hazeReach;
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
