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

#if QUALITY > QUALITY_LOW
float heightAbove(vec3 position) {
    int level = clamp(levelAbove(2.0 * length(position.xy) / cacheRadius), cachedLevels.x, cachedLevels.y + 1);
    return position.z + frame.eyeAltitude - cachedHeight(level, phaseAt(position.xy, wrapFrequency(level))) * frame.exaggeration;
}

// Follows a reflected ray over the height cache, in steps that grow, and returns the land it meets or else `sky`.
vec3 reflection(vec3 start, vec3 direction, vec3 sky, float jitter) {
    const int STEPS = QUALITY == QUALITY_MEDIUM ? 7 : 40;
    float highest = frame.relief * (QUALITY == QUALITY_MEDIUM ? 1.5 : 3.0);
    float furthest = min(max(frame.reach - length(start.xy), 0.0), highest / direction.z) + frame.metre;
    vec2 before = vec2(0.0), now = vec2(0.0, 1.0), closest = vec2(1.0, 1e30);  // (step, gap above the ground)
    for (int i = 0; i < STEPS + 2; i++) {
        // The last two look either side of the nearest miss, where a summit may stand between two steps.
        now.x = i < STEPS ? float(i) + 0.5 + 0.5 * jitter : closest.x + (i == STEPS ? -0.4 : 0.4);
        now.y = heightAbove(start + direction * furthest * now.x * now.x / float(STEPS * STEPS));
        if (now.y < 0.0) break;
        if (i < STEPS && now.y / now.x < closest.y / closest.x && now.y < before.y) closest = now;
        before = i < STEPS - 1 || closest.y == 1e30 ? now : closest;
    }
    if (now.y >= 0.0) return sky;

    float share = mix(before.x, now.x, before.y / (before.y - now.y)) / float(STEPS);
    vec3 hit = start + direction * furthest * share * share;
    float fade;
    int level = min(surfaceLevel(hit.xy, fade) + 1, cachedLevels.y);
    vec4 surface = surfaceColour(surfaceCoordinates(hit.xy, level));
    return throughAir(surface.rgb * (frame.sunColour * surface.a + frame.ambientColour), hit);
}
#endif

void main() {
    float ahead = (frame.seaLevel - frame.eyeAltitude) / min(ray.z, -1e-9);
    vec3 position = ray * ahead;
    vec3 direction = normalize(ray);

    // Ripples are half a metre long, or as fine as a pixel can show. Those that it cannot show average out.
    float pixel = ahead * frame.pixelAngle / sqrt(-direction.z);
    vec2 ripple = grainAt(position.xy, max(0.1 * frame.metre, 1.2 * pixel), vec2(frame.ripplePhase, 0.0));
#if QUALITY > QUALITY_LOW
    ripple = 0.7 * (ripple + grainAt(position.xy, max(0.4 * frame.metre, 2.7 * pixel), frame.ripplePhase * vec2(0.0, -1.0)));
#endif
    float choppiness = 0.003 + 0.03 / (1.0 + 2.0 * pixel / frame.metre);
    vec3 normal = normalize(vec3(ripple * choppiness * min(0.25 - 3.0 * direction.z, 1.0), 1.0));
    vec3 mirrored = reflect(direction, normal);
    mirrored.z = max(mirrored.z, 1e-3);

    float bed = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    float depth = bed > 0.0 ? max((ahead - bed) * ray.z, 0.0) / (0.04 * frame.relief) : 100.0;
#if QUALITY > QUALITY_LOW
    float sun = sunAt(position.xy);
    float jitter = clamp(0.5 + 0.4 * ripple.x, 0.0, 1.0);  // So that the march's steps show only as ripples.
    vec3 reflected = reflection(position, mirrored, skyBehind(flatClouds(mirrored, false), mirrored), jitter);
#else
    float sun = 1.0;
    vec3 reflected = 0.8 * clearSky(mirrored);
#endif
    vec3 light = frame.ambientColour + frame.sunColour * sun * max(frame.sunDirection.z, 0.0);
    vec3 water = mix(DEEP_WATER, 0.6 * sandColour, exp2(-depth * ABSORPTION)) * light;

    float grazing = 1.0 + dot(direction, normal);  // Schlick's Fresnel term, made more generous than real water's.
    grazing *= grazing;
    water = mix(water, reflected, (0.04 + 0.9 * grazing * grazing) * min(0.3 + 12.0 * depth, 1.0));
    water += frame.sunColour * sun * 1.5 * exp2(900.0 * (dot(mirrored, frame.sunDirection) - 1.0));
    float foam = clamp(1.0 - depth * 45.0 + 0.25 * ripple.x, 0.0, 1.0) * clamp(1.0 - depth * 25.0, 0.0, 1.0);
    water = mix(water, 0.65 * light, 0.45 * foam);
    colour = toScreen(throughAir(water, position), pixelNoise(gl_FragCoord.xy));
}
