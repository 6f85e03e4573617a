// The Forest (Graham Relf). Twin of viewer/worlds/forest/__init__.py.

#include "worlds/world.glsl"
#include "common/noise.glsl"

uniform sampler2D forestProfile;  // Each texel holds an entry and the next.
uniform int forestMask;
uniform bool forestPaths;

const ivec2 FOREST_HEIGHT[5] = ivec2[](ivec2(0, 19), ivec2(12, 4), ivec2(14, -19), ivec2(-10, -14), ivec2(-14, 5));
const ivec2 FOREST_TOWN[5] = ivec2[](ivec2(-43, -3), ivec2(-43, -12), ivec2(-56, 22), ivec2(31, 2), ivec2(4, 32));
const ivec2 FOREST_OPEN[5] = ivec2[](ivec2(-24, 15), ivec2(-25, -54), ivec2(60, -34), ivec2(10, -51), ivec2(-30, -43));
const ivec2 FOREST_DENSITY[5] =
    ivec2[](ivec2(-51, -44), ivec2(-62, 20), ivec2(-58, 27), ivec2(-64, -64), ivec2(33, -44));

const float LAKE_LEVEL = 204.0;
const float PEAK_LEVEL = 626.0;
const float SNOW_LEVEL = 680.0;
const float QUARRY_DEPTH = 40.0;
const ivec2 PATH_OFFSET = ivec2(4000, 2000);
const float PATH_TOLERANCE = 2.0;

vec2 profileEntries(int position) {
    return texelFetch(forestProfile, ivec2((position >> 7) & forestMask, 0), 0).rg;
}

// a x + b y, as a whole number that wraps and what is left over.
int projectPoint(Point p, ivec2 ab, out float rest) {
    float fraction = dot(vec2(ab), p.fraction);
    rest = fract(fraction);
    return ab.x * p.cell.x + ab.y * p.cell.y + int(floor(fraction));
}

// The interpolated sum, then its slope to the east and to the north.
vec3 slopingSum(Point p, ivec2 pattern[5]) {
    vec3 total = vec3(0.0);
    for (int i = 0; i < 5; i++) {
        float rest;
        int position = projectPoint(p, pattern[i], rest);
        vec2 entries = profileEntries(position);
        total.x += entries.x + (entries.y - entries.x) * (float(position & 127) + rest) / 128.0;
        total.yz += (entries.y - entries.x) * vec2(pattern[i]) / 128.0;
    }
    return total;
}

float profileSum(Point p, ivec2 pattern[5]) {
    return slopingSum(p, pattern).x;
}

// No interpolation, and the position is truncated toward zero.
float patternSum(Point p, ivec2 pattern[5]) {
    float total = 0.0;
    for (int i = 0; i < 5; i++) {
        float rest;
        int position = projectPoint(p, pattern[i], rest);
        float roughly = dot(vec2(pattern[i]), vec2(p.cell));  // It has the true sign where `position` has wrapped.
        bool negative = abs(roughly) < 1e9 ? position < 0 : roughly < 0.0;
        total += profileEntries(position + int(negative && rest > 0.0)).x;
    }
    return total;
}

float raisePeaks(float total) {
    float excess = max(total - PEAK_LEVEL, 0.0);
    return total - excess + excess * sqrt(excess);
}

// The dry ground type, from a height in which no quarry has been dug yet.
int classify(Point p, float height) {
    float openness = patternSum(p, FOREST_OPEN);
    float density = patternSum(p, FOREST_DENSITY);
    if (height > SNOW_LEVEL) return GROUND_SNOW;
    if (height < LAKE_LEVEL || height > PEAK_LEVEL) return GROUND_MUD;
    if (patternSum(p, FOREST_TOWN) < 120.0) return GROUND_TOWN;
    if (openness >= 255.0) return density < 200.0 ? GROUND_THICKET : GROUND_WOOD;
    if (density < 255.0) return GROUND_GRASS;
    return openness < 77.0 && height > 254.0 ? GROUND_QUARRY : GROUND_MOOR;
}

float worldHeight(Point p, int level) {
    float height = raisePeaks(profileSum(p, FOREST_HEIGHT));
    if (patternSum(p, FOREST_OPEN) < 77.0 && classify(p, height) == GROUND_QUARRY) height -= QUARRY_DEPTH;
    return height;
}

int worldGround(Point p, float height) {
    return classify(p, raisePeaks(profileSum(p, FOREST_HEIGHT)));
}

// The share of a strip `width` metres across, centred on a point of known height, that is path.
float pathShare(Point p, float height, float width) {
    vec3 elsewhere = slopingSum(Point(p.cell + PATH_OFFSET, p.fraction), FOREST_HEIGHT);
    float gap = abs(height - elsewhere.x);
    float spread = 0.5 * width * max(length(slopingSum(p, FOREST_HEIGHT).yz - elsewhere.yz), 0.05);
    float inside = clamp((PATH_TOLERANCE - gap) / spread, -1.0, 1.0) + min((PATH_TOLERANCE + gap) / spread, 1.0);
    return forestPaths && height >= LAKE_LEVEL ? 0.5 * inside : 0.0;
}

#define WORLD_HAS_PATHS

// How much of a texel of this level is path, from 0 to 1.
float worldPath(Point p, int level) {
    return pathShare(p, worldHeight(p, level), spacingOf(level));
}

// How far a pattern is below its threshold, from 0 to 1, with an edge about a texel wide.
float below(float value, float threshold, float softness) {
    return clamp((threshold - value) / softness + 0.5, 0.0, 1.0);
}

// The share of a wood's trees that are conifers: more of them high up, and round the thickets.
float coniferShare(float height, float density) {
    return clamp((height - density + 96.0) / 192.0, 0.0625, 0.9375);
}

// The ground types in colour. From afar a wood shows its canopy, and from close by its floor.
vec4 worldCover(Point p, float height, int level, float usualLevel) {
    float softness = max(2.5 * spacingOf(level), 3.0);
    vec4 fine = noiseAt(p, 4, level), crowns = noiseAt(p, 7, level), stands = noiseAt(p, 10, level);
    float ragged = 1.2 * fine.x + crowns.x;
    float openness = profileSum(p, FOREST_OPEN) + ragged;
    float density = profileSum(p, FOREST_DENSITY) + ragged;

    float afar = smoothstep(-3.0, 0.5, usualLevel), conifers = coniferShare(height + 25.0 * stands.x, density);
    vec3 canopy = mix(vec3(0.225, 0.295, 0.125), vec3(0.16, 0.225, 0.13), conifers)
        * (1.0 + 0.13 * (crowns.y + stands.y));
    vec3 fallen = mix(vec3(0.41, 0.355, 0.24), vec3(0.37, 0.325, 0.235), conifers) * (1.0 + 0.07 * fine.y);
    vec3 litter = mix(vec3(0.31, 0.37, 0.19), fallen, smoothstep(-1.3, 1.6, fine.x + 0.7 * crowns.x));
    vec3 wood = mix(litter, canopy, afar);
    vec3 thicket = mix(0.8 * litter, vec3(0.16, 0.265, 0.13) * (1.0 + 0.1 * crowns.y), afar);
    vec3 moor = mix(vec3(0.44, 0.415, 0.26), vec3(0.365, 0.31, 0.255), smoothstep(-0.8, 1.4, crowns.x + 0.6 * fine.x));
    moor = mix(moor, vec3(0.36, 0.40, 0.2), 0.7 * smoothstep(-0.5, 1.5, stands.x - 0.5 * crowns.y));
    vec3 grass = mix(vec3(0.32, 0.41, 0.185), vec3(0.42, 0.46, 0.235), smoothstep(-1.5, 1.5, crowns.x + 0.5 * fine.x));
    float sparse = below(density, 255.0, softness);
    vec3 quarry = vec3(0.56, 0.53, 0.48) * (1.0 + 0.05 * (fine.y + crowns.y));
    vec3 open = mix(mix(moor, quarry, below(openness, 77.0, softness) * step(214.0, height)), grass, sparse);
    vec3 colour = mix(mix(wood, thicket, below(density, 200.0, softness)), open, below(openness, 255.0, softness));
    vec3 yards = mix(vec3(0.45, 0.42, 0.35) * (1.0 + 0.04 * fine.y), grass,
                     smoothstep(-1.8, -0.2, crowns.x + 0.3 * fine.x));
    float town = below(profileSum(p, FOREST_TOWN) + ragged, 120.0, softness);
    colour = mix(colour, yards, town);

    // Beyond the trees that are drawn, the canopy hides most of a path.
    float wooded = (1.0 - below(openness, 255.0, softness)) * (1.0 - town) * smoothstep(-1.0, 2.0, usualLevel);
    float path = pathShare(p, height + 0.18 * fine.x, max(spacingOf(level), 0.5)) * (1.0 - 0.85 * wooded);
    colour = mix(colour, vec3(0.49, 0.445, 0.36) * (1.0 + 0.04 * (fine.y + crowns.x)), 0.92 * path);

    float mud = max(below(height + 0.3 * ragged, LAKE_LEVEL + 0.5, 1.0), 1.0 - below(height, PEAK_LEVEL, softness));
    colour = mix(colour, vec3(0.42, 0.36, 0.27) * (1.0 + 0.05 * ragged), mud);
    return vec4(colour, 0.96 * below(height, SNOW_LEVEL - 20.0, 40.0));
}
