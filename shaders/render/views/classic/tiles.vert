// A corner of one of Lander's tiles. viewer/render/views/classic/patch.py chooses the tiles and the projection.

#include WORLD
#include "render/views/classic/tile_colour.glsl"

in ivec3 tile;  // Its south-west corner, and its row.

uniform vec4 projection[3];
uniform vec2 patchCentre;
uniform float baseHeight;
uniform float stretch;

flat out vec3 paint;

#ifdef WORLD_HAS_ALTITUDES

uniform int seaAltitude;

int altitudeAt(ivec2 corner) {
    return min(seaBedAltitude(uvec2(corner) << 24), seaAltitude);
}

float tileHeight(ivec2 corner) {
    return float(LANDER_MID_ALTITUDE - altitudeAt(corner)) / float(LANDER_TILE);
}

int colourOfTile() {
    int east = altitudeAt(tile.xy + ivec2(1, 0)), west = altitudeAt(tile.xy);
    return tileColour(east, west, tile.z, east == LANDER_PAD_ALTITUDE, east == seaAltitude && west == seaAltitude);
}

#else

#include "common/hash.glsl"

uniform ivec2 originCell;
uniform int tileLevel;
uniform float seaHeight;

float tileHeight(ivec2 corner) {
    Point p = pointFrom(originCell, vec2(corner) * spacingOf(tileLevel));
    return max(worldHeight(p, tileLevel) * spacingOf(-tileLevel), seaHeight);
}

// A float has lost the low bits that make the game's patchwork, so a hash stands in for them.
int colourOfTile() {
    float east = tileHeight(tile.xy + ivec2(1, 0)), west = tileHeight(tile.xy);
    int patchwork = int(hashNode(tile.xy & 255, 0u) >> 28), rise = int(clamp(east - west, 0.0, 4.0) * 16777216.0);
    return tileColour(patchwork, patchwork + rise, tile.z, false, max(east, west) == seaHeight);
}

#endif

void main() {
    paint = archimedesRgb(colourOfTile());
    ivec2 corner = tile.xy + ivec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec4 position = vec4(vec2(corner) - patchCentre, tileHeight(corner) * stretch - baseHeight, 1.0);
    gl_Position = vec4(dot(projection[0], position), dot(projection[1], position), 0.0, dot(projection[2], position));
}
