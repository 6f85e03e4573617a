// What a pixel sees: the land that either renderer found, the sea in front of it, or the sky.

#include "render/frame.glsl"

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

// Bayer's 4 x 4 ordered dither, from 0 to 1.
float dither() {
    ivec2 p = ivec2(gl_FragCoord.xy);
    int mixed = p.x ^ p.y;
    return (float((mixed & 1) << 3 | (p.y & 1) << 2 | (mixed & 2) | (p.y & 2) >> 1) + 0.5) / 16.0;
}

// The originals have no fog, so at the usual amount near ground keeps its exact colours. Further off it fades, in
// dithered steps, and is gone by the edge of what is drawn.
vec4 fadeInto(vec3 background, vec3 colour, Sight sight) {
    float thickness = frame.fogAmount * frame.fogAmount;
    float haze = smoothstep(0.75 / (1.0 + 8.0 * thickness), 1.0 / (1.0 + 0.4 * thickness),
                            length(sight.position.xy) / frame.reach);
    return vec4(mix(colour, background, sight.sky ? 1.0 : floor(haze * 8.0 + dither()) / 8.0), 1.0);
}
