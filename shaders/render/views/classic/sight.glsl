// What a pixel sees: the land that either renderer found, the sea in front of it, or the sky.

#include "render/views/classic/dither.glsl"
#include "render/views/classic/haze.glsl"

uniform sampler2D distances;

struct Sight {
    vec3 ray;
    vec3 position;  // For the sky, some way beyond the edge of what is drawn.
    bool sea;
    bool sky;
};

Sight sightThrough(vec2 screen) {
    vec3 ray = rayThrough(screen);
    float land = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    float edge = 1.01 * frame.reach / max(length(ray.xy), 1e-6);
    float water = ray.z < 0.0 ? (frame.seaLevel - frame.eyeAltitude) / min(ray.z, -1e-9) : edge;
    float ground = land > 0.0 ? min(land, edge) : edge;
    return Sight(ray, ray * min(ground, water), water < ground, min(ground, water) >= edge);
}

vec4 fadeInto(vec3 background, vec3 colour, Sight sight) {
    return vec4(mix(colour, background, sight.sky ? 1.0 : inSteps(hazeAt(sight.position.xy))), 1.0);
}
