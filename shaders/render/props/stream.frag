// Paints a piece of stream, and its wet banks, on whatever ground shows at this pixel.

#include "render/props/brook.glsl"
#include "render/shading/shadow_map.glsl"
#include "render/shading/surface.glsl"

uniform sampler2D distances;
uniform sampler2D groundNoise;

in vec3 toCorner;
flat in vec4 ends;
flat in vec4 flows;
flat in vec2 fall;
out vec4 colour;

void main() {
    float ahead = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    vec3 position = toCorner * gl_FragCoord.w * ahead;
    vec2 run = ends.zw - ends.xy, from = position.xy - ends.xy;
    float share = clamp(dot(from, run) / dot(run, run), 0.0, 1.0), aside = distance(from, share * run);
    bool neighbours = dot(from, flows.xy) < 0.0 || dot(from - run, flows.zw) > 0.0;
    if (ahead == 0.0 || neighbours || aside > 1.5 || position.z + frame.eyeAltitude < frame.seaLevel) discard;

    float left = 1.5 - aside;
    float pixel = ahead * frame.detailAngle, blur = log2(max(32.0 * pixel, 1.0));
    vec4 stones = 2.0 * textureLod(groundNoise, phaseAt(position.xy, 0.125), blur) - 1.0;
    vec4 pebbles = 2.0 * textureLod(groundNoise, phaseAt(position.xy, 0.5), log2(max(128.0 * pixel, 1.0))) - 1.0;
    // Water runs downhill, so its height serves as the distance along it.
    float across = dot(from, normalize(vec2(-run.y, run.x)));
    vec2 drift = vec2(0.4 * across + 0.015 * stones.x, 0.3 * (position.z + frame.eyeAltitude) / frame.exaggeration);
    vec4 ripples = 2.0 * textureLod(groundNoise, drift + vec2(0.0, 96.0 * frame.ripplePhase), blur) - 1.0;

    aside += 0.3 * stones.x + 0.12 * pebbles.y + (flows.zw == vec2(0.0) ? 0.7 * share : 0.0);
    float sun = sunAt(position.xy) * sunPastObjects(position, 0.3);
    vec3 light = frame.ambientColour + frame.sunColour * sun * max(frame.sunDirection.z, 0.0);
    vec3 bank = vec3(0.095, 0.085, 0.06) * max(1.0 + 0.5 * stones.y + 1.2 * pebbles.y, 0.3) * light;
    vec2 tilt = 0.25 * min(fall.x, 1.0) * normalize(run) + 0.17 * (ripples.zw + 0.6 * pebbles.zw);
    vec3 water = shallowWater(bank * vec3(0.45, 0.6, 0.55), normalize(vec3(tilt, 1.0)), position, sun);
    float foam = smoothstep(0.25, 0.85,
                            0.5 * min(fall.x, 1.1) + 0.7 * ripples.x - 0.4 * ripples.y + 0.35 * pebbles.x - 0.35 * aside);
    water = mix(water, 0.62 * mix(light, vec3(light.g), 0.5), 0.85 * foam);
    float wet = clamp((0.66 - aside) / (0.06 + pixel) + 0.5, 0.0, 1.0);
    float cover = clamp((1.0 - aside + 0.2 * pebbles.x) / (0.12 + pixel), 0.0, 1.0) * min(6.0 * left, 1.0);
    colour = vec4(toneMap(throughAir(mix(bank, water, wet), position)), cover * fall.y);
}
