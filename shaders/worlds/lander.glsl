// Lander (David Braben, 1987). Twin of viewer/worlds/lander/__init__.py.

#include "worlds/world.glsl"

uniform ivec2 landerWaves[6];
uniform bool landerExact;
uniform sampler2D landerSines;  // The game's table, already shifted right by 7.

const int LANDER_TILE = 0x01000000;
const int LANDER_MID_ALTITUDE = 0x05000000;
const int LANDER_SEA_ALTITUDE = 0x05500000;
const int LANDER_PAD_ALTITUDE = 0x03500000;

// The game's coordinates: 8 bits of tile and 24 of fraction.
uvec2 landerFixed(Point p) {
    return (uvec2(p.cell) << 24) + uvec2(p.fraction * float(LANDER_TILE));
}

uint landerPhase(uvec2 p, int wave) {
    return uint(landerWaves[wave].x) * p.x + uint(landerWaves[wave].y) * p.y;
}

bool onLaunchpad(uvec2 p) {
    return max(p.x, p.y) < uint(8 * LANDER_TILE);
}

#define WORLD_HAS_ALTITUDES  // The `tiles` look then takes its heights and colours from the game's own fixed point.
int seaBedAltitude(uvec2 p) {
    int total = 0;
    for (int wave = 0; wave < 6; wave++) {
        total += int(texelFetch(landerSines, ivec2(landerPhase(p, wave) >> 22, 0), 0).r) >> (wave >> 2);
    }
    return onLaunchpad(p) ? LANDER_PAD_ALTITUDE : LANDER_MID_ALTITUDE - total;
}

// The game's GetLandscapeAltitude, bit for bit.
int landerAltitude(uvec2 p) {
    return min(seaBedAltitude(p), LANDER_SEA_ALTITUDE);
}

// The sine of a 32-bit phase, by Taylor's series on a quarter turn: within 4e-6. Drivers' own may be off by 5e-4.
float phaseSine(uint phase) {
    float turns = float(int(phase)) / 4294967296.0;
    float x = 6.283185307 * (2.0 * clamp(turns, -0.25, 0.25) - turns);
    float xx = x * x;
    return x * (1.0 + xx * (-1.0 / 6.0 + xx * (1.0 / 120.0 + xx * (-1.0 / 5040.0 + xx / 362880.0))));
}

float worldHeight(Point p, int level) {
    uvec2 position = landerFixed(p);
    if (landerExact || onLaunchpad(position)) {
        return float(LANDER_MID_ALTITUDE - seaBedAltitude(position)) / float(LANDER_TILE);
    }
    float total = 0.0;
    for (int wave = 0; wave < 6; wave++) total += (wave < 4 ? 1.0 : 0.5) * phaseSine(landerPhase(position, wave));
    return total;
}

#define WORLD_HAS_REMAINDER
float worldHeightRemainder(Point p) {
    int exact = LANDER_MID_ALTITUDE - seaBedAltitude(landerFixed(p));
    return landerExact ? float(exact - int(worldHeight(p, 0) * float(LANDER_TILE))) / float(LANDER_TILE) : 0.0;
}

int worldGround(Point p, float height) {
    return onLaunchpad(landerFixed(p)) ? GROUND_LAUNCHPAD : climateGround(height);
}

// The launchpad: concrete slabs, one to a tile, and a painted ring.
vec4 worldCover(Point p, float height, int level, float usualLevel) {
    float texel = spacingOf(level);
    vec2 fromCentre = vec2((p.cell + 124) & 255) + p.fraction - 128.0;
    float inside = clamp((4.1 - max(abs(fromCentre.x), abs(fromCentre.y))) / texel + 2.0, 0.0, 1.0);
    vec2 toJoint = 0.5 - abs(p.fraction - 0.5);
    float joint = clamp((0.012 - min(toJoint.x, toJoint.y)) / texel + 0.5, 0.0, 1.0) * min(0.03 / texel, 1.0);
    joint *= step(max(abs(fromCentre.x), abs(fromCentre.y)), 3.5);  // One at the edge would be drawn down the wall.
    float ring = clamp((0.11 - abs(length(fromCentre) - 2.6)) / texel + 0.5, 0.0, 1.0);
    vec3 slab = vec3(0.53, 0.53, 0.52) + 0.035 * float((p.cell.x + p.cell.y) & 1) - 0.2 * joint;
    return vec4(mix(slab, vec3(0.86, 0.72, 0.25), ring), inside);
}
