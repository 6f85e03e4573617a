// The finishes of features and buildings.

#if CASTING
void main() {}
#else
#include "render/props/brook.glsl"
#include "render/props/finishes.glsl"
#include "render/shading/shadow_map.glsl"

uniform sampler2D groundNoise;

in vec3 position;
in vec3 normal;
in vec4 local;
flat in vec4 paint;
flat in vec4 clear;
flat in vec4 haze;
out vec4 colour;

const vec3 WALLS[4] = vec3[](
    vec3(0.5, 0.46, 0.37), vec3(0.46, 0.33, 0.16), vec3(0.54, 0.52, 0.48), vec3(0.24, 0.075, 0.05));
const vec3 ROOFS[3] = vec3[](vec3(0.25, 0.09, 0.05), vec3(0.11, 0.115, 0.13), vec3(0.17, 0.09, 0.06));

// 1 within `extent` of zero, with edges a pixel wide.
float within(vec2 at, vec2 extent, float pixel) {
    vec2 inside = clamp((extent - abs(at)) / pixel + 0.5, 0.0, 1.0);
    return inside.x * inside.y;
}

// Plaster over a stone footing, with rows of windows wherever the hillside leaves room, and boards in the gable.
vec3 wallColour(float along, float pixel, float grain) {
    vec3 albedo = WALLS[int(4.0 * haze.w)] * (0.9 + 0.2 * grain);
    vec2 pane = vec2(mod(along + 1.15, 2.3) - 1.15, mod(local.z - 0.3, 2.7) - 1.35);
    albedo = mix(albedo, vec3(0.15, 0.085, 0.045) * (0.7 + 0.6 * fract(3.0 * along)), step(3.05, local.z));
    float room = step(abs(along) < 1.15 && local.z < 3.0 ? 2.9 : 1.3, local.w - pane.y)
        * step(abs(along), local.z > 3.0 ? 1.0 : 3.5);
    albedo = mix(albedo, vec3(0.05, 0.13, 0.09), room * within(pane, vec2(0.85, 0.6), pixel));
    albedo = mix(albedo, vec3(0.75), room * within(pane, vec2(0.48, 0.63), pixel));
    albedo = mix(albedo, vec3(0.02, 0.035, 0.055),
                 room * within(abs(pane) - vec2(0.22, 0.29), vec2(0.19, 0.26), pixel));
    float door = within(vec2(along, local.w - 1.0), vec2(0.55, 1.1), pixel) * step(local.z, 2.6);
    albedo *= 1.0 - 0.4 * smoothstep(2.2, 3.05, local.z) * step(local.z, 3.05);
    albedo = mix(vec3(0.23, 0.215, 0.19) * (0.4 + 1.2 * grain), albedo, step(0.6, local.w));
    return mix(albedo, vec3(0.1, 0.055, 0.03) * (0.8 + 0.4 * fract(5.0 * along)), door);
}

void main() {
    int finish = int(paint.w);
    vec3 n = normalize(normal), face = abs(cross(dFdx(local.xyz), dFdy(local.xyz)));
    float pixel = length(position) * frame.detailAngle, along = face.x > face.y ? local.y : local.x;
    vec2 at = face.z > 0.7 * max(face.x, face.y) ? local.xy : vec2(along, local.z);
    float repeats = finish == TURF ? 0.6 : 0.3;
    vec4 noise = 2.0 * textureLod(groundNoise, repeats * at + haze.w, log2(max(256.0 * repeats * pixel, 1.0))) - 1.0;

    vec3 albedo = paint.rgb * (1.0 + 0.45 * noise.y);
    if (finish == STONE || finish == TURF) n = normalize(n + vec3(0.45 * noise.zw, 0.0));
    if (finish == STONE) {
        albedo = mix(albedo, vec3(0.075, 0.115, 0.03), 0.8 * smoothstep(0.6, 1.1, n.z + 0.9 * noise.x));
    }
    if (finish == WALL) albedo = wallColour(along, pixel, 0.5 + 0.5 * noise.y);
    if (finish == ROOF) {
        float course = 4.0 * local.z, tile = abs(fract(3.0 * local.x + 0.5 * floor(course)) - 0.5);
        float tiles = (0.3 - 0.7 * fract(course) + 0.3 * tile) * clamp(1.5 - 8.0 * pixel, 0.0, 1.0);
        albedo = ROOFS[int(97.0 * haze.w) % 3] * (1.0 + 0.35 * noise.x + tiles);
    }

    float sun = clear.w * sunPastObjects(position + 0.3 * n, 0.6);
    float contact = finish == TURF || finish == WATER ? 1.0 : clamp(0.55 + 0.7 * local.w, 0.55, 1.0);
    vec3 bounce = frame.sunColour * clear.w * 0.06 * (1.0 - n.z);
    vec3 light = albedo * contact * (frame.sunColour * sun * max(dot(n, frame.sunDirection), 0.0)
                                     + frame.ambientColour * (0.7 + 0.35 * n.z) + bounce);
    if (finish == WATER) light = shallowWater(light, normalize(vec3(0.04 * noise.zw, 1.0)), position, sun);
    colour = vec4(toneMap(light * clear.rgb + haze.rgb), 1.0);
}
#endif
