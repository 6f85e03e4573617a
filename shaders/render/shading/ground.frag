// Shades the land that either renderer found. DEBUG shows the levels of detail or the normals instead.

#include "render/shading/atmosphere.glsl"
#include "render/shading/grain.glsl"
#include "render/shading/surface.glsl"

#if OBJECT_SHADOWS
#include "render/shading/shadow_map.glsl"
#endif

#define DEBUG_LOD 1

uniform sampler2D distances;
uniform float grainStrength;

in vec3 ray;
out vec4 colour;

const float FRAY = 0.26;  // Texels by which the grain shifts a look-up, which turns blurred edges into ragged ones.

// The sun, the sky overhead, and what the ground bounces back at faces that look away from the sun.
vec3 lightOn(vec3 position, vec3 normal, float sun) {
#if OBJECT_SHADOWS
    sun *= sunOnGround(position, pixelNoise(gl_FragCoord.xy));
#endif
    float bounce = 0.04 * (1.0 - normal.z - 0.5 * dot(normal.xy, frame.sunDirection.xy));
    // A sky that is brighter on one side keeps the relief legible in shadow.
    float sky = 0.4 + 0.68 * normal.z + 0.3 * dot(normal.xy, vec2(-frame.sunDirection.y, frame.sunDirection.x));
    return frame.sunColour * (sun * max(dot(normal, frame.sunDirection), 0.0) + bounce) + frame.ambientColour * sky;
}

#if QUALITY == QUALITY_LOW

// Sunlight is baked, and the grain tilts it. One look-up must do, so levels change over in specks.
vec3 groundLight(vec3 position, float pixel, int level, float fade) {
    vec2 grain = grainAt(position.xy, 1.4 * pixel, vec2(0.0));
    level += int(fade > clamp(0.5 + 0.3 * grain.x, 0.01, 0.99));
    grain *= grainStrength;
    vec4 surface = surfaceColour(surfaceCoordinates(position.xy + FRAY * spacingOf(level) * grain, level));
    grain *= 1.0 - surface.b;  // Snow stays smooth.
    float sun = surface.a * max(1.0 - 0.2 * dot(grain, frame.sunDirection.xy), 0.0);
    return surface.rgb * (1.0 + 0.1 * grain.y) * (frame.sunColour * sun + 0.92 * frame.ambientColour);
}

#elif QUALITY == QUALITY_MEDIUM

// Materials are baked, and lit by each pixel's own normal.
vec3 groundLight(vec3 position, float pixel, int level, float fade) {
    vec2 grain = grainAt(position.xy, 1.4 * pixel, vec2(0.0)) * grainStrength;
    vec2 frayed = position.xy + FRAY * spacingOf(level) * (1.0 + fade) * grain;
    vec2 here = surfaceCoordinates(frayed, level), next = surfaceCoordinates(frayed, min(level + 1, cachedLevels.y));
    vec3 albedo = mix(surfaceColour(here).rgb, surfaceColour(next).rgb, fade);
    vec4 shape = mix(textureLod(normalClipmap, here, 0.0), textureLod(normalClipmap, next, 0.0), fade);
    grain *= shape.a;
    vec3 normal = vec3(shape.xy * 2.0 - 1.0, 0.0);
    normal.z = sqrt(max(1.0 - dot(normal.xy, normal.xy), 0.0));
    return albedo * (1.0 + 0.13 * grain.y) * lightOn(position, normalize(normal - vec3(0.22 * grain, 0.0)), shape.z);
}

#else

#include "render/shading/materials.glsl"

// Speckle projected along all three axes, so that it is not drawn out on cliffs.
vec4 solidSpeckle(Point p, float altitude, int level, vec4 overhead, vec3 weights) {
    Point up = pointFrom(ivec2(0), vec2(altitude));
    vec4 east = speckleAt(Point(ivec2(p.cell.y, up.cell.y), vec2(p.fraction.y, up.fraction.y)), level);
    vec4 north = speckleAt(Point(ivec2(p.cell.x, up.cell.y), vec2(p.fraction.x, up.fraction.y)), level);
    return weights.x * east.xywz + weights.y * north + weights.z * overhead;
}

// The caches give only the lie of the land. Each pixel works out its own material, as sharply as it can show.
vec3 groundLight(vec3 position, float pixel, int level, float fade) {
    int coarser = min(level + 1, cachedLevels.y);
    vec2 here = surfaceCoordinates(position.xy, level), next = surfaceCoordinates(position.xy, coarser);
    vec4 shape = mix(textureLod(normalClipmap, here, 0.0), textureLod(normalClipmap, next, 0.0), fade);
    vec4 cover = linearCover(mix(textureLod(coverClipmap, here, 0.0), textureLod(coverClipmap, next, 0.0), fade));
    float height = mix(textureLod(heightClipmap, here, 0.0).r, textureLod(heightClipmap, next, 0.0).r, fade);
    vec2 horizon = mix(horizonAt(position.xy, level), horizonAt(position.xy, coarser), fade);
    vec2 gradient = unpackGradient(shape.xy), hillside = unpackGradient(shape.zw);

    float spacing = 1.5 * pixel;
    int detail = levelAbove(spacing) - 1;
    float t = spacing * spacingOf(-detail) - 1.0;
    Point p = pointFrom(frame.eyeCell, frame.eyeFraction + position.xy);
    GroundNoise a = groundNoiseAt(p, detail, hillside), b = groundNoiseAt(p, detail + 1, hillside);
    vec3 weights = bumpedNormal(gradient, vec2(0.0));
    weights = normalize(weights * weights * abs(weights));
    vec4 speckle = mix(solidSpeckle(p, position.z + frame.eyeAltitude, detail, a.speckle, weights),
                       solidSpeckle(p, position.z + frame.eyeAltitude, detail + 1, b.speckle, weights), t);
    GroundNoise noise = GroundNoise(mix(a.fine, b.fine, t), mix(a.near, b.near, t), mix(a.wide, b.wide, t),
                            speckle * (1.0 + 1.6 * t * (1.0 - t)), mix(a.gully, b.gully, t), b.region);

    Material material = materialOf(noise, spacing, height, gradient, hillside, horizon.y, cover);
    vec2 grain = grainAt(position.xy, 3.0 * pixel, vec2(0.0)) * material.roughness;
    vec3 normal = bumpedNormal(gradient, material.bump + 0.06 * grain);
    return material.albedo * (1.0 + 0.06 * grain.y) * lightOn(position, normal, sunAbove(horizon.x));
}

#endif

void main() {
    float ahead = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    vec3 position = ray * ahead;
    float fade;
    int level = surfaceLevel(position.xy, fade);
    vec3 light = groundLight(position, ahead * frame.pixelAngle, level, fade);
    float dry = clamp((position.z + frame.eyeAltitude - frame.seaLevel) / (0.003 * frame.relief), 0.0, 1.0);
    colour = toScreen(throughAir(light * (0.6 + 0.4 * dry), position), pixelNoise(gl_FragCoord.xy));
#if DEBUG
    vec4 baked = sqrt(surfaceColour(surfaceCoordinates(position.xy, level)));
    vec3 tint = 0.6 + 0.4 * cos(2.4 * (float(level) + fade) + vec3(0.0, 2.1, 4.2));
    colour.rgb = DEBUG == DEBUG_LOD ? tint * (0.5 + 0.5 * baked.a) : baked.rgb;
#endif
}
