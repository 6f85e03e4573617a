// For each node: the sine of the skyline's elevation toward the sun, how enclosed it is, and the hillside's gradient.
// Comparing the first with the sun's gives soft shadows: horizon mapping (Max, 1988).

#include "render/frame.glsl"
#include "render/heights/heights.glsl"
#include "render/heights/node.glsl"

uniform vec2 sunBearing;
uniform float shadowReach;
uniform float shadowGrowth;
uniform float waterLevel;
uniform int horizonShift;

uniform int usualShift;
uniform float trueExaggeration;

out vec4 horizon;

// The height some way off. The node's own level holds it only within BORDER in surface_cache.py.
float bedNear(vec2 offset, int level) {
    level = clamp(level, nodeLevel, cachedLevels.y + 1);
    return cachedHeight(level, nodePhase(thisNode() << horizonShift, nodeLevel, level) + offset * wrapFrequency(level));
}

float heightNear(vec2 offset, int level) {
    return max(bedNear(offset, level), waterLevel) * frame.exaggeration;
}

// (slope, distance): the steeper of a crest found so far and the ground at a distance toward the sun.
vec2 steeper(vec2 crest, float run, float here) {
    float slope = (heightNear(sunBearing * run, max(levelAbove(run) - 7, nodeLevel + 1)) - here) / run;
    return slope > crest.x ? vec2(slope, run) : crest;
}

void main() {
    int usual = nodeLevel + usualShift;  // So that caches of all sizes agree at any distance.
    float spacing = spacingOf(usual);
    float here = heightNear(vec2(0.0), nodeLevel + 1);

    // All levels step through the same distances, so that they agree on the shadows.
    vec2 crest = vec2(-1.0, shadowReach);
    for (float run = shadowReach; run > 3.0 * spacingOf(nodeLevel); run /= shadowGrowth) {
        crest = steeper(crest, run, here);
    }
    // A crest between two steps would cast too short a shadow, so close in on it.
    for (float ratio = sqrt(shadowGrowth); ratio > 1.02; ratio = sqrt(ratio)) {
        crest = steeper(steeper(crest, crest.y * ratio, here), crest.y / ratio, here);
    }
    float skyline = crest.x;

    // The mean sine of the ground's elevation all round. It is negative on a ridge.
    here = heightNear(vec2(0.0), usual + 1);
    float enclosure = 0.0;
    vec2 direction = vec2(0.924, 0.383);
    for (int i = 0; i < 6; i++) {
        float run = spacing * (i < 3 ? 7.0 : 24.0);
        int level = i < 3 ? usual + 1 : max(usual, nodeLevel) + 1;
        vec2 slopes = vec2(heightNear(direction * run, level), heightNear(-direction * run, level)) - here;
        slopes /= run;
        enclosure += dot(slopes, inversesqrt(1.0 + slopes * slopes)) / 12.0;
        direction = mat2(0.469, 0.883, -0.883, 0.469) * direction;
    }

    int smoother = min(usual + 2, cachedLevels.y + 1);
    vec2 apart = vec2(spacingOf(smoother), 0.0);
    vec2 rise = vec2(bedNear(apart, smoother) - bedNear(-apart, smoother),
                     bedNear(apart.yx, smoother) - bedNear(-apart.yx, smoother));
    vec2 hillside = clamp(0.5 * trueExaggeration * rise / apart.x, -1e4, 1e4);  // Within a half float.
    horizon = vec4(skyline * inversesqrt(1.0 + skyline * skyline), enclosure, hillside);
}
