// Reading a plant from the clipmap that place.frag fills, and its size and colours.

#include "render/heights/clipmap.glsl"
#include "worlds/plants.glsl"
#include "common/point.glsl"
#include "render/objects.glsl"
#include "render/shading/surface.glsl"

uniform sampler2D plantClipmap;
uniform vec4 plantLayout;
uniform float meshRange;

struct Plant {
    int kind;
    int rank;
    vec3 foot;
    vec4 dice;  // Random shares.
};

Plant plantAt(ivec2 node, int level) {
    vec4 texel = texelFetch(plantClipmap, clipmapTexel(plantLayout, level, node), 0);
    int traits = int(texel.w);
    vec3 foot = fromOrigin(node << level, texel.xy, texel.z);
    int kind = texel.z < floodLevel || beyondGround(foot) ? NO_PLANT : (traits & 15) - 1;
    vec4 dice = fract(float(traits >> 7) * (vec4(1.0, 17.0, 83.0, 251.0) / 65536.0));
    return Plant(kind, traits >> 4 & 7, foot, dice);
}

// The ground's height above the camera.
float groundAt(vec2 place) {
    float fade;
    int level = surfaceLevel(place, fade);
    return cachedHeight(level, phaseAt(place, wrapFrequency(level))) * frame.exaggeration - frame.eyeAltitude;
}

vec3 sizeOf(Plant plant) {
    return (0.72 + 0.46 * plant.dice.x) * vec3(vec2(0.9 + 0.25 * plant.dice.y), 1.0);
}

// From 0, where a tree is a mesh, to 1, where it is an impostor.
float impostorShare(Plant plant) {
    float range = meshRange * (plant.rank > 2 ? 1.0 : 0.5) * (1.0 - 0.15 * plant.dice.z);
    return clamp(length(plant.foot + vec3(0.0, 0.0, 6.0)) / range * 7.0 - 6.0, 0.0, 1.0);
}

const vec3 LEAVES[7] = vec3[](
    vec3(0.046, 0.082, 0.036), vec3(0.068, 0.108, 0.046), vec3(0.088, 0.132, 0.030), vec3(0.104, 0.158, 0.034),
    vec3(0.150, 0.195, 0.048), vec3(0.052, 0.102, 0.040), vec3(0.082, 0.138, 0.036));
const vec3 BARKS[7] = vec3[](
    vec3(0.15, 0.11, 0.08), vec3(0.22, 0.125, 0.075), vec3(0.145, 0.115, 0.075), vec3(0.19, 0.175, 0.125),
    vec3(0.56, 0.53, 0.45), vec3(0.12, 0.09, 0.06), vec3(0.14, 0.115, 0.08));

vec3 leafColour(Plant plant) {
    float yellowing = plant.dice.w * plant.dice.w;
    return LEAVES[plant.kind] * (0.8 + 0.4 * plant.dice.y) * vec3(0.82 + 0.6 * yellowing * yellowing, 1.0, 1.0);
}
