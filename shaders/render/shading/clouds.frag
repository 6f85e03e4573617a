// Clouds between the camera and the land or the water, to be blended over them. sky.frag draws the rest.

#include "render/shading/clouds.glsl"

uniform sampler2D distances;
uniform float veil;  // viewer/render/shading/cloud_layer.py says what these three are.
uniform float remoteness;
uniform vec2 weatherOffset;
uniform int overWater;  // Whether this band of the screen shows water where it shows no land.

in vec3 ray;
out vec4 colour;

// From far above, an even scatter of clouds would be mere speckle. A larger pattern gathers them into banks.
float thinningAt(vec2 place) {
    const float WEATHER_REPEATS = 16.0, CLEARING = 0.7, CONTRAST = 1.15;  // The last two are in density.
    float weather = cloudTexel(weatherOffset + place / WEATHER_REPEATS).x;
    return remoteness * (CLEARING - CONTRAST * weather);
}

// How much the clouds' shadows darken what is at a position. It takes over from sunPastClouds, which knows no banks.
float darkening(vec3 position, float thinning) {
    const float DARKEST = 0.36, FULL_SUN = 0.4;  // On the screen's scale, from this sine of the sun's elevation up.
    float strength = DARKEST * remoteness * clamp(frame.sunDirection.z / FULL_SUN, 0.0, 1.0);
    float share = length(position) * max(1.0 / frame.hazeReach, frame.cloudScale / FURTHEST_CLOUDS);
    return strength * cloudShadow(position.xy, thinning) * clearOfHaze(share);
}

void main() {
    const float SOLID = 0.3;  // From this opacity a sample takes the cloud's depth, and so moves with it in flight.

    float land = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    if (land == 0.0 && overWater == 0) discard;
    float ahead = overWater == 1 ? (frame.seaLevel - frame.eyeAltitude) / min(ray.z, -1e-9) : land;
    ahead = land > 0.0 ? min(land, ahead) : ahead;

    vec3 direction = normalize(ray);
    float perAhead = length(ray) * frame.cloudScale, range;
    float thinning = thinningAt(direction.xy * frame.cloudHeight / min(direction.z, -1e-3));
    vec4 clouds = heapedClouds(direction, scattered(sampleNoise(gl_FragCoord.xy)), ahead * perAhead, thinning, range);
    vec3 position = direction * max(range / frame.cloudScale, frame.nearPlane);
    vec3 light = throughAir(clouds.rgb / max(clouds.a, 1e-9), position);
    float opacity = veil * clouds.a;
    colour = opacity * toScreen(light, gl_FragCoord.xy);
    colour.a += (1.0 - opacity) * veil * darkening(ray * ahead, thinning);
    gl_FragDepth = depthAhead(clamp(opacity > SOLID ? range / perAhead : ahead, frame.nearPlane, 0.9 * frame.farPlane));
}
