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

// How much of a texel lies within `halfWidth` of a line that is `away` from it.
float padLine(float away, float halfWidth, float texel) {
    return clamp((halfWidth - abs(away)) / texel + 0.5, 0.0, min(2.0 * halfWidth / texel, 1.0));
}

// The launchpad: concrete slabs, a scorched middle, and a painted ring, cross and border. Lengths are in tiles.
vec4 worldCover(Point p, float height, int level, float usualLevel) {
    const vec3 CONCRETE = vec3(0.53, 0.53, 0.52), YELLOW = vec3(0.86, 0.72, 0.25), WHITE = vec3(0.82);
    const float EDGE = 4.02, BORDER = 3.55, RING = 2.6, SCORCH = 1.9;
    const vec2 CROSS = vec2(1.0, 2.2);  // Where its arms begin and end.

    float texel = spacingOf(level);
    vec2 fromCentre = abs(vec2((p.cell + 124) & 255) + p.fraction - 128.0);
    float square = max(fromCentre.x, fromCentre.y), radius = length(fromCentre);
    vec2 toJoint = 0.25 - abs(fract(2.0 * p.fraction) - 0.5) / 2.0;
    float joint = padLine(min(toJoint.x, toJoint.y), 0.008, texel) * step(square, BORDER);
    vec3 colour = CONCRETE + 0.025 * float((p.cell.x + p.cell.y) & 1) - 0.2 * joint;
    colour *= mix(0.5, 1.0, smoothstep(0.0, SCORCH, radius));
    float arms = padLine(min(fromCentre.x, fromCentre.y), 0.07, texel) * step(CROSS.x, square) * step(square, CROSS.y);
    colour = mix(colour, WHITE, max(arms, padLine(square - BORDER, 0.04, texel)));
    colour = mix(colour, YELLOW, padLine(radius - RING, 0.11, texel));
    return vec4(colour, clamp((EDGE - square) / texel + 1.5, 0.0, 1.0));
}
