// The sea: its colour by depth, foam at the shore, ripples, and reflections of the sky and the land.

#include "render/shading/clouds.glsl"
#include "render/shading/grain.glsl"
#include "render/shading/surface.glsl"

uniform sampler2D distances;
uniform vec3 sandColour;

in vec3 ray;
out vec4 colour;

const vec3 DEEP_WATER = vec3(0.006, 0.04, 0.075);
const vec3 ABSORPTION = vec3(5.5, 1.9, 1.7);  // Over the depth at which the bed fades from view.

uniform int mirrorSteps;

float heightAbove(vec3 position) {
    int level = clamp(levelAbove(2.0 * length(position.xy) / cacheRadius), cachedLevels.x, cachedLevels.y + 1);
    return position.z + frame.eyeAltitude - groundHeight(position.xy, level) * frame.exaggeration;
}

// How far a reflected ray runs over the height cache before it meets land, or 0 if it meets none. A step is about as
// long as the ray's clearance, but never so short that mirrorSteps of them would not get to the end.
float runToLand(vec3 start, vec3 direction, float jitter) {
    const float HIGHEST = 3.0;  // In reliefs.
    const float STRIDE = 0.9;   // In clearances.

    float toEdge = max(frame.reach - length(start.xy), 0.0);
    float furthest = min(toEdge, HIGHEST * frame.relief / direction.z) + frame.metre;
    float shortest = furthest / float(mirrorSteps * mirrorSteps);
    vec2 before = vec2(0.0), now = vec2(0.0);  // (run, clearance)
    float next = shortest * (0.25 + jitter);
    do {
        before = now;
        now = vec2(next, heightAbove(start + direction * next));
        next += max(STRIDE * now.y, shortest + 2.0 * sqrt(next * shortest));
    } while (now.y > 0.0 && next < furthest);
    return now.y > 0.0 ? 0.0 : mix(before.x, now.x, before.y / max(before.y - now.y, 1e-20)) + 1e-3 * shortest;
}

vec3 landSeenAt(vec3 position, vec3 haze) {
    float fade;
    vec4 surface = surfaceColour(position.xy, surfaceLevel(position.xy, fade));
    vec3 light = surface.rgb * (frame.sunColour * surface.a + frame.ambientColour);
    return mix(haze, light, transmittance(position, length(position)));
}

// Ripples are half a metre long, or as fine as the picture can show. Those that it cannot show average out.
vec2 ripplesAt(vec2 position, float detail) {
    vec2 small = grainAt(position, max(0.1 * frame.metre, 1.2 * detail), vec2(frame.ripplePhase, 0.0));
    vec2 large = grainAt(position, max(0.4 * frame.metre, 2.7 * detail), vec2(0.0, -frame.ripplePhase));
    return sqrt(0.5) * (small + large);
}

void main() {
    const float CLEAR_DEPTH = 0.04;  // In reliefs. Depths below count in these.
    const float CALMEST = 0.003, CHOPPIEST = 0.03;
    const float BED_SHADE = 0.6, GLINT = 1.5, GLINT_SHARPNESS = 900.0;
    const float FOAM_DEPTH = 1.0 / 45.0, DEEPEST_FOAM = 1.0 / 25.0, FOAM_ALBEDO = 0.65, FOAM_OPACITY = 0.45;

    float ahead = (frame.seaLevel - frame.eyeAltitude) / min(ray.z, -1e-9);
    vec3 position = ray * ahead, direction = normalize(ray);
    float detail = ahead * frame.detailAngle / sqrt(-direction.z);
    vec2 ripple = ripplesAt(position.xy, detail);
    float choppiness = CALMEST + CHOPPIEST / (1.0 + 2.0 * detail / frame.metre);
    choppiness *= inversesqrt(max(frame.spacing, 1.0));  // Sparse samples would turn ripples into blotches.
    vec3 normal = normalize(vec3(ripple * choppiness * min(0.25 - 3.0 * direction.z, 1.0), 1.0));
    vec3 mirrored = reflect(direction, normal);
    mirrored.z = max(mirrored.z, 1e-3);

    float bed = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    float depth = bed > 0.0 ? max((ahead - bed) * ray.z, 0.0) / (CLEAR_DEPTH * frame.relief) : 100.0;
    float sun = sunAt(position.xy);
    // Its steps show only as ripples.
    float run = runToLand(position, mirrored, clamp(0.5 + 0.4 * ripple.x, 0.0, 1.0));
    vec3 clear = clearSky(mirrored), sky = skyBehind(flatClouds(position.xy, mirrored), clear, mirrored);
    vec3 reflected = run > 0.0 ? landSeenAt(position + mirrored * run, clear) : sky;
    vec3 light = frame.ambientColour + frame.sunColour * sun * max(frame.sunDirection.z, 0.0);
    vec3 water = mix(DEEP_WATER, BED_SHADE * sandColour, exp2(-depth * ABSORPTION)) * light;

    float grazing = 1.0 + dot(direction, normal);  // Schlick's Fresnel term, made more generous than real water's.
    grazing *= grazing;
    water = mix(water, reflected, (0.04 + 0.9 * grazing * grazing) * min(0.3 + 12.0 * depth, 1.0));
    water += frame.sunColour * sun * GLINT * exp2(GLINT_SHARPNESS * (dot(mirrored, frame.sunDirection) - 1.0));
    float foam = clamp(1.0 - depth / FOAM_DEPTH + 0.25 * ripple.x, 0.0, 1.0)
        * clamp(1.0 - depth / DEEPEST_FOAM, 0.0, 1.0);
    water = mix(water, FOAM_ALBEDO * light, FOAM_OPACITY * foam);
    colour = toScreen(throughAir(water, position), gl_FragCoord.xy);

    // Deep water moves across the screen with what it reflects, which is further off. See accumulation/motion.frag.
    float range = length(position);
    float nearness = range / (range + (run > 0.0 ? run : cloudRangeFromWater(mirrored) / frame.cloudScale));
    colour.a = mix(1.0, nearness, smoothstep(0.3, 0.8, depth));
}
