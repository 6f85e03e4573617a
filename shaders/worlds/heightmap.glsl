// A height map from a file. Twin of viewer/worlds/heightmap/surface.py, which says what fills its gaps.

#include "worlds/world.glsl"

uniform sampler2D mapHeights;
uniform sampler2D mapStates;  // A single texel if every sample is present.
uniform sampler2D mapColours;  // Multiplied by its alpha. A single clear texel if nothing is draped.
uniform uvec4 mapStep;   // A unit, in 64-bit fractions of the map: the high words, then the low ones.
uniform uvec2 mapStart;  // Where cell -2^31 lies, in 32-bit fractions of the map.
uniform vec2 mapShare;   // A unit, as a share of the map.
uniform ivec2 mapSize;
uniform float mapLevel;  // The level that has the spacing of the samples.
uniform float mapFloor;
uniform float mapFlatSea;
uniform float mapSlope;      // That of the map's steeper hillsides.
uniform vec2 mapTintRange;   // The heights of the lowest tint and of the highest.
uniform float mapTintLevel;  // The finest level that is wholly tinted.
uniform float mapShading;
uniform bool mapWraps;
uniform vec3 mapSoil;  // The colour of another planet, or else black.

const int STATE_FLAT_SEA = 1;
const int STATE_MISSING = 255;
const vec3 FLOOR_COLOUR = vec3(0.36, 0.37, 0.37);
const float TWO_TO_32 = 4294967296.0;

// The high words of 64-bit products.
uvec2 multiplyHigh(uvec2 a, uvec2 b) {
    uvec2 aLow = a & 0xFFFFu, aHigh = a >> 16, bLow = b & 0xFFFFu, bHigh = b >> 16;
    uvec2 middle = aHigh * bLow + ((aLow * bLow) >> 16);
    return aHigh * bHigh + (middle >> 16) + ((aLow * bHigh + (middle & 0xFFFFu)) >> 16);
}

// Where a point lies within its repeat of the map, in 32-bit fractions. A float would be too coarse for a walker.
uvec2 mapPhase(Point p) {
    uvec2 cell = uvec2(p.cell) ^ 0x80000000u;
    uvec2 within = uvec2(min(fract(p.fraction * mapShare), 0.9999999) * TWO_TO_32);
    return mapStart + cell * mapStep.xy + multiplyHigh(cell, mapStep.zw) + within;
}

// The same as a float, which runs on below 0 and above 1.
vec2 roughPlace(Point p) {
    return (vec2(p.cell) + p.fraction) * mapShare + 0.5 / vec2(mapSize);
}

// The texel south-west of a point, in a texture of this size, and how far the point is toward the next.
// Unless the map wraps, that texel may lie outside the texture.
ivec2 texelBefore(Point p, ivec2 size, out vec2 share) {
    uvec2 phase = mapPhase(p);
    uvec2 fraction = phase * uvec2(size);
    share = vec2(fraction ^ 0x80000000u) / TWO_TO_32;
    ivec2 texel = ivec2(multiplyHigh(phase, uvec2(size)) + (fraction >> 31)) - 1;
    vec2 repeat = clamp(floor(roughPlace(p) - vec2(phase) / TWO_TO_32 + 0.5), -2.0, 2.0);
    return mapWraps ? texel : texel + size * ivec2(repeat);
}

// Brings a texel into the texture, and says whether the map has it.
bool locate(inout ivec2 texel, ivec2 size) {
    ivec2 outside = ivec2(lessThan(texel, ivec2(0))) - ivec2(greaterThanEqual(texel, size));
    texel = clamp(texel + outside * size, ivec2(0), size - 1);
    return mapWraps || outside == ivec2(0);
}

float drawnSample(ivec2 texel, ivec2 size, int mipmap) {
    bool inside = locate(texel, size);
    return inside ? texelFetch(mapHeights, texel, mipmap).r : mapFloor;
}

int stateOf(ivec2 texel) {
    bool inside = locate(texel, mapSize);
    float state = texelFetch(mapStates, min(texel, textureSize(mapStates, 0) - 1), 0).r;
    return inside ? int(state * 255.0 + 0.5) : STATE_MISSING;
}

// Interpolated here because texture units weigh with 8 bits, which would show as steps.
float worldHeight(Point p, int level) {
    int coarsest = (floatBitsToInt(float(max(mapSize.x, mapSize.y))) >> 23) - 127;
    int mipmap = clamp(int(float(level) - mapLevel), 0, coarsest);
    ivec2 size = max(mapSize >> mipmap, 1);
    vec2 share;
    ivec2 texel = texelBefore(p, size, share);
    vec4 corners;
    for (int i = 0; i < 4; i++) corners[i] = drawnSample(texel + ivec2(i & 1, i >> 1), size, mipmap);
    vec2 ends = corners.xz + (corners.yw - corners.xz) * share.x;
    return ends.x + (ends.y - ends.x) * share.y;
}

// Beside missing samples and over a flat sea, the file's own height differs from the one that is drawn.
#define WORLD_HAS_REMAINDER
float worldHeightRemainder(Point p) {
    vec2 share;
    ivec2 texel = texelBefore(p, mapSize, share);
    float drawn = 0.0, total = 0.0, weights = 0.0;
    int states = 0;
    for (int corner = 0; corner < 4; corner++) {
        ivec2 offset = ivec2(corner & 1, corner >> 1);
        int state = stateOf(texel + offset);
        vec2 nearness = mix(1.0 - share, share, vec2(offset));
        float weight = nearness.x * nearness.y, height = drawnSample(texel + offset, mapSize, 0);
        drawn += weight * height;
        weight *= float(state != STATE_MISSING);
        total += weight * (state == STATE_FLAT_SEA ? mapFlatSea : height);
        weights += weight;
        states |= state;
    }
    return states == 0 ? 0.0 : total / max(weights, 0.125) - drawn;
}

int worldGround(Point p, float height) {
    vec2 share;
    ivec2 nearest = texelBefore(p, mapSize, share);
    nearest += ivec2(step(0.5, share));
    return stateOf(nearest) == STATE_MISSING ? GROUND_MISSING : climateGround(height + worldHeightRemainder(p));
}

// A filtered look-up, at a share of the way across the map. Unless the map wraps, its far edge is kept out.
vec4 mapTexture(sampler2D image, vec2 place, float mipmap) {
    mipmap = max(mipmap, 0.0);
    vec2 inset = min(0.5 * exp2(ceil(mipmap)) / vec2(textureSize(image, 0)), 0.5);
    return textureLod(image, mapWraps ? place : clamp(place, inset, 1.0 - inset), mipmap);
}

// From afar, the natural look's woods and stones would hide the map's own relief. So it is tinted as in an atlas
// instead: by height, darker on slopes and in valleys, and lighter on ridges.
vec3 reliefTint(vec2 place, float height, int level) {
    int detail = max(level, int(ceil(mapLevel)) - 1);
    float run = spacingOf(detail);
    float mipmap = floor(float(detail) - mapLevel);
    vec4 around;  // North, east, south and west.
    for (int i = 0; i < 4; i++) {
        vec2 offset = vec2(i & 1, 1 - (i & 1)) * (i < 2 ? run : -run);
        around[i] = mapTexture(mapHeights, place + offset * mapShare, mipmap).r;
    }
    vec2 gradient = (around.yx - around.wz) / (2.0 * run * mapSlope);
    float steep = length(gradient);
    float raised = (height - mapTexture(mapHeights, place, mipmap + 3.0).r) / (3.0 * run * mapSlope);
    raised /= 1.0 + abs(raised);
    float up = clamp((height - mapTintRange.x) / (mapTintRange.y - mapTintRange.x), 0.0, 1.0);
    float aboveRock = (height - climateLines.y) / (climateLines.z - climateLines.y);

    vec3 colour = mix(vec3(0.29, 0.41, 0.23), vec3(0.45, 0.49, 0.28), min(2.5 * up, 1.0));
    colour = mix(colour, vec3(0.58, 0.52, 0.37), smoothstep(0.35, 1.0, up));
    colour = mix(colour, colour * vec3(0.66, 0.76, 0.72), 0.7 * smoothstep(0.1, 1.3, steep));
    colour = mix(colour, vec3(0.47, 0.45, 0.43), smoothstep(-0.5, 0.3, aboveRock + 0.3 * (steep - 0.7)));
    colour *= 1.0 + 0.35 * raised;
    colour = mix(colour, vec3(0.82, 0.84, 0.88), smoothstep(0.75, 1.05, aboveRock - 0.4 * raised - 0.1 * steep));
    if (mapSoil != vec3(0.0)) colour = mapSoil * (0.8 + 0.3 * up) * (1.0 + 0.35 * raised);
    // Where the sun can hardly show the slopes, they are shaded from the west as well.
    return colour * (1.0 + mapShading * gradient.x / (1.0 + 0.6 * steep));
}

vec4 worldCover(Point p, float height, int level, float usualLevel) {
    vec2 place = mapWraps ? vec2(mapPhase(p)) / TWO_TO_32 : roughPlace(p);
    float mipmap = float(level) - mapLevel;
    float sharpness = exp2(clamp(-mipmap, 1.0, 8.0));
    float missing = (mapTexture(mapStates, place, floor(mipmap)).r - 0.5) * sharpness + 0.5;
    vec2 beyond = (abs(place - 0.5) - 0.5 + 0.5 / vec2(mapSize)) / (mapShare * spacingOf(level)) + 0.5;
    missing = clamp(max(missing, mapWraps ? 0.0 : max(beyond.x, beyond.y)), 0.0, 1.0);

    vec2 finer = log2(vec2(textureSize(mapColours, 0)) / vec2(mapSize));
    vec4 cover = mapTexture(mapColours, place, mipmap + min(finer.x, finer.y));
    if (cover.a < 1.0) {
        float afar = clamp((usualLevel - mapTintLevel) / 2.0 + 1.0, 0.0, 1.0);
        cover = vec4(cover.rgb + (1.0 - cover.a) * reliefTint(place, height, level), mix(afar, 1.0, cover.a));
    }
    float opacity = mix(cover.a, 1.0, missing);
    return vec4(mix(cover.rgb, FLOOR_COLOUR, missing / max(opacity, 1e-6)), opacity);
}
