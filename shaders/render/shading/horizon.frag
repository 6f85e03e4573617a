// For each node: the slope up to the skyline in the sun's direction, and how much of the sky it sees.
// Comparing that slope with the sun's gives soft shadows (Max, 1988).

#include "render/frame.glsl"
#include "render/heights/heights.glsl"
#include "render/heights/node.glsl"

uniform vec2 sunBearing;
uniform float shadowReach;
uniform float shadowGrowth;
uniform float waterLevel;
uniform int horizonShift;

out vec2 horizon;

// The height some way off, from a level coarse enough to be sure to hold it.
float heightNear(vec2 offset, int level) {
    level = clamp(level, nodeLevel + 1, cachedLevels.y + 1);
    vec2 phase = nodePhase(thisNode() << horizonShift, nodeLevel, level) + offset * wrapFrequency(level);
    return max(cachedHeight(level, phase), waterLevel) * frame.exaggeration;
}

// (slope, distance): the steeper of a crest found so far and the ground at a distance toward the sun.
vec2 steeper(vec2 crest, float run, float here) {
    float slope = (heightNear(sunBearing * run, levelAbove(run) - 7) - here) / run;
    return slope > crest.x ? vec2(slope, run) : crest;
}

void main() {
    float spacing = spacingOf(nodeLevel);
    float here = heightNear(vec2(0.0), nodeLevel);

    // All levels step through the same distances, so that they agree on the shadows.
    vec2 crest = vec2(-1.0, shadowReach);
    for (float run = shadowReach; run > 3.0 * spacing; run /= shadowGrowth) crest = steeper(crest, run, here);
    // A crest between two steps would cast too short a shadow, so close in on it.
    for (float ratio = sqrt(shadowGrowth); ratio > 1.02; ratio = sqrt(ratio)) {
        crest = steeper(steeper(crest, crest.y * ratio, here), crest.y / ratio, here);
    }
    float skyline = crest.x;

    // The mean sine of the ground's elevation all round. It is negative on a ridge.
    float enclosure = 0.0;
    vec2 direction = vec2(0.924, 0.383);
    for (int i = 0; i < 6; i++) {
        float run = spacing * (i < 3 ? 7.0 : 24.0);
        vec2 slopes = vec2(heightNear(direction * run, nodeLevel), heightNear(-direction * run, nodeLevel)) - here;
        slopes /= run;
        enclosure += dot(slopes, inversesqrt(1.0 + slopes * slopes)) / 12.0;
        direction = mat2(0.469, 0.883, -0.883, 0.469) * direction;
    }
    horizon = vec2(skyline * inversesqrt(1.0 + skyline * skyline), enclosure);
}
