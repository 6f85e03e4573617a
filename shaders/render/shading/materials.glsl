// What the ground is made of: sand, grass, woods, rock and snow, by height, slope and noise.

#include "render/frame.glsl"
#include "common/noise.glsl"

uniform vec3 climateLines;  // The heights at which sand, grass and rock end.
uniform float climateRelief;
uniform float trueExaggeration;  // Gradients here are those at this exaggeration.
uniform float cliffSlope;
uniform float woodShare;
uniform float erosion;
uniform vec3 palette[5];    // Grass, dry grass, wood, rock, sand.
uniform sampler2D coverAtlas;
uniform sampler2D speckleNoise;
uniform sampler2D gullyDepths;  // Each channel runs its own way: east, north-east, north and north-west.
uniform sampler2D gullySlopes;  // The slope across each, to its left.

const vec3 SNOW = vec3(0.58, 0.61, 0.67);

struct Material {
    vec3 albedo;
    vec2 bump;        // Added to the ground's slope.
    float roughness;  // How strongly the per-pixel grain tilts the normal, 0 to 1.
};

Material blend(Material a, Material b, float t) {
    return Material(mix(a.albedo, b.albedo, t), mix(a.bump, b.bump, t), mix(a.roughness, b.roughness, t));
}

// Gullies that run down the hillside: their slope, then their depth. They are shading only, and move no ground.
vec3 gulliesAt(Point p, int level, int metresLevel, vec2 downhill) {
    vec2 doubled = vec2(downhill.x * downhill.x - downhill.y * downhill.y, 2.0 * downhill.x * downhill.y);
    vec4 weights = max(vec4(doubled, -doubled), 0.0) / (length(doubled) + 0.02);
    vec4 slopes = weights * tiledNoise(gullySlopes, p, metresLevel, level);
    vec2 slope = vec2(-slopes.z, slopes.x) + 0.707 * vec2(-slopes.y - slopes.w, slopes.y - slopes.w);
    return vec3(slope, dot(weights, tiledNoise(gullyDepths, p, metresLevel, level)));
}

// The noise that shapes the materials, at scales from a few metres to kilometres.
struct Texture {
    vec4 fine, near, wide;
    vec4 speckle;  // Stands in for the trees and stones that are too small for the level.
    vec3 gully;
    float region;
};

vec4 speckleAt(Point p, int level) {
    float strength = 0.45 + 0.25 * smoothstep(-4.0, 1.0, float(level - metreLevel));
    return strength * tiledNoise(speckleNoise, p, level - metreLevel + 8, level);
}

// `hillside` is the gradient of a smoother surface.
Texture textureAt(Point p, int level, vec2 hillside) {
    vec3 gully = erosion * (gulliesAt(p, level, 12, hillside) + 0.7 * gulliesAt(p, level, 9, hillside));
    return Texture(noiseAt(p, 3, level), noiseAt(p, 7, level), noiseAt(p, 11, level), speckleAt(p, level), gully,
                   noiseAt(p, 14, level).x);
}

// The height cache's cover texel in linear light, within 0.007.
vec4 linearCover(vec4 texel) {
    return vec4(texel.rgb * texel.rgb * (0.69 + 0.31 * texel.rgb), texel.a);
}

// `hollow` is positive in valleys and negative on ridges. `cover` is the world's own colour.
Material materialOf(Texture noise, float spacing, float height, vec2 gradient, vec2 hillside, float hollow, vec4 cover) {
    vec4 fine = noise.fine, near = noise.near, wide = noise.wide, speckle = noise.speckle;
    vec3 gully = noise.gully;
    float region = noise.region;
    float skyShare = clamp(1.0 - 1.3 * hollow, 0.55, 1.08);
    hollow = clamp(hollow, -0.25, 0.25);
    float ragged = 0.3 * fine.x + 0.5 * near.x + 0.7 * wide.x + 0.4 * speckle.x;
    float incline = min(length(hillside), 1.2);
    float steep = length(mix(gradient, hillside, 0.35) + 0.16 * incline * gully.xy) / cliffSlope;
    float aboveRock = (height - climateLines.y) / climateRelief;
    hollow += 0.035 * gully.z * incline;

    float dryness = 0.3 * (ragged + region + fine.x) + 1.6 * aboveRock - 4.0 * hollow + 0.4 * steep;
    vec3 green = mix(palette[0], palette[1], smoothstep(-1.9, 1.1, dryness));
    green *= 1.0 + 0.09 * fine.y + 0.06 * near.y + 0.07 * speckle.y;
    Material ground = Material(green, 0.05 * (fine.zw + near.zw + speckle.zw), 0.55);

    float shelter = 0.75 * wide.x + 0.55 * region + 0.3 * near.x + 4.0 * hollow + 0.25 * near.y + 0.5 * speckle.y;
    float woods = smoothstep(-0.35, 0.35, shelter + 5.0 * woodShare - 2.4 - 6.0 * max(aboveRock + 0.4, 0.0));
    vec3 leaves = palette[2] * (1.0 + 0.2 * near.y + 0.16 * fine.y + 0.3 * speckle.y);
    leaves.r *= 1.0 + 0.14 * (wide.y + speckle.x);
    vec2 crowns = 0.16 * near.zw + 0.16 * fine.zw + 0.35 * speckle.zw;
    ground = blend(ground, Material(leaves, crowns, 1.0), woods * min(10.0 * woodShare, 1.0));

    float beach = (height - climateLines.x) / climateRelief + 0.003 * ragged + 0.008 * steep;
    Material sand = Material(palette[4] * (1.0 + 0.05 * ragged), 0.02 * (fine.zw + near.zw), 0.2);
    ground = blend(sand, ground, smoothstep(0.0, 0.007, beach));
    float leafy = 1.0 - 0.7 * smoothstep(0.06, 0.2, cover.g);  // A dark cover is taken for foliage.
    vec2 canopy = (0.12 * near.zw + 0.08 * fine.zw + 0.35 * speckle.zw) * leafy;
    Material covered = Material(cover.rgb * (1.0 + 0.3 * leafy * speckle.y), canopy, 0.7);
    ground = blend(ground, covered, min(cover.a / 0.96, 1.0));
    ground.bump += 0.13 * incline * gully.xy;

    float bed = height / climateRelief * 55.0 + 0.7 * wide.x + 0.25 * near.x + 2.0 * region;
    float strata = (sin(bed) + 0.7 * sin(2.7 * bed)) * clamp(1.5 - 40.0 * spacing / trueExaggeration / climateRelief, 0.0, 1.0);
    vec3 stone = palette[3] * (0.95 + 0.1 * (near.y + fine.y + speckle.y) + 0.07 * wide.y + 0.06 * strata);
    stone *= (1.0 + vec3(0.07, 0.02, -0.05) * (wide.x + 0.5 * near.x + strata)) * (1.0 - 0.07 * gully.z);
    vec2 crags = 0.1 * wide.zw + 0.22 * (near.zw + fine.zw + speckle.zw) + 0.3 * incline * gully.xy;
    float bare = steep + 0.7 * smoothstep(-0.25, 0.25, aboveRock) + 0.06 * (ragged + near.y + speckle.y) - 1.1 * hollow;
    bare += 0.35 * (1.0 - smoothstep(0.0, 0.02, beach));
    ground = blend(ground, Material(stone, crags, 1.0), smoothstep(0.98, 1.08, bare));

    // Snow lies lower in hollows and on slopes that face north, and slides off cliffs.
    float snowfall = (height - climateLines.z) / climateRelief + 0.03 * ragged + 1.1 * hollow - 0.07 * hillside.y;
    float slides = 0.6 * max(steep + 0.07 * (near.y + speckle.y) - 0.55, 0.0);
    vec2 drifts = 0.04 * (wide.zw + near.zw) + 0.09 * (fine.zw + speckle.zw) + 0.16 * incline * gully.xy;
    float lies = smoothstep(-0.02, 0.02, min(snowfall, 0.25 + 0.2 * snowfall + hollow) - slides);
    ground = blend(ground, Material(SNOW * (1.0 + 0.04 * (fine.y + near.y)), drifts, 0.2), lies);
    ground = blend(ground, Material(cover.rgb, vec2(0.0), 0.15), smoothstep(0.97, 1.0, cover.a));
    ground.albedo = max(ground.albedo, 0.0) * skyShare;
    return ground;
}

// A gradient in two bytes, most precisely where it is gentle.
vec2 packGradient(vec2 gradient) {
    return 0.5 + 0.5 * gradient / (0.6 + length(gradient));
}

vec2 unpackGradient(vec2 texel) {
    vec2 squeezed = 2.0 * texel - 1.0;
    return 0.6 * squeezed / max(1.0 - length(squeezed), 0.01);
}

vec3 bumpedNormal(vec2 gradient, vec2 bump) {
    vec2 slope = gradient * (exaggeration / trueExaggeration);
    return normalize(vec3(-slope - bump * sqrt(1.0 + dot(slope, slope)), 1.0));
}
