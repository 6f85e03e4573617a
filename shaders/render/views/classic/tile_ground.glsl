// The heights and colours of Lander's tiles, and their projection. viewer/render/views/classic/patch.py chooses that.

#include WORLD
#include "render/views/classic/tile_colour.glsl"

uniform vec4 projection[3];
uniform vec2 patchCentre;
uniform float baseHeight;
uniform float stretch;
uniform float nearestDepth;  // Zero when there is no depth buffer.
uniform ivec2 originCell;
uniform int tileLevel;

Point tilePoint(vec2 place) {
    return pointFrom(originCell, place * spacingOf(tileLevel));
}

// `offset` is from the patch's centre, and `height` is already stretched.
vec4 projectOnPatch(vec2 offset, float height) {
    vec4 position = vec4(offset, height - baseHeight, 1.0);
    return vec4(dot(projection[0], position), dot(projection[1], position), -nearestDepth,
                dot(projection[2], position));
}

#ifdef WORLD_HAS_ALTITUDES

uniform int seaAltitude;

int altitudeAt(ivec2 corner) {
    return min(seaBedAltitude(uvec2(corner) << 24), seaAltitude);
}

float tileHeight(ivec2 corner) {
    return float(LANDER_MID_ALTITUDE - altitudeAt(corner)) / float(LANDER_TILE);
}

float tileSeaHeight() {
    return float(LANDER_MID_ALTITUDE - seaAltitude) / float(LANDER_TILE);
}

// A tile is its south-west corner, and its row.
int colourOfTile(ivec3 tile) {
    int east = altitudeAt(tile.xy + ivec2(1, 0)), west = altitudeAt(tile.xy);
    return tileColour(east, west, tile.z, east == LANDER_PAD_ALTITUDE, east == seaAltitude && west == seaAltitude);
}

#else

#include "common/hash.glsl"

uniform float seaHeight;

float tileHeight(ivec2 corner) {
    return max(worldHeight(tilePoint(vec2(corner)), tileLevel) * spacingOf(-tileLevel), seaHeight);
}

float tileSeaHeight() {
    return seaHeight;
}

// A float has lost the low bits that make the game's patchwork, so a hash stands in for them.
int colourOfTile(ivec3 tile) {
    float east = tileHeight(tile.xy + ivec2(1, 0)), west = tileHeight(tile.xy);
    int patchwork = int(hashNode(tile.xy & 255, 0u) >> 28), rise = int(clamp(east - west, 0.0, 4.0) * 16777216.0);
    return tileColour(patchwork, patchwork + rise, tile.z, false, max(east, west) == seaHeight);
}

#endif
