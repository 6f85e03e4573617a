// For each node, the altitude of the top of the shadow that the ground toward the sun casts over it.

#include "render/frame.glsl"
#include "render/heights/heights.glsl"
#include "render/heights/node.glsl"

uniform vec2 sunBearing;
uniform float sunSlope;
uniform float shadowReach;
uniform float shadowGrowth;

out float shadowTop;

// The altitude some way toward the sun, from a level coarse enough to be sure to hold it.
float altitudeAt(float run) {
    int level = clamp(levelAbove(run * 6.0 / heightLayout.x), nodeLevel + 1, cachedLevels.y + 1);
    vec2 phase = nodePhase(thisNode() << 1, nodeLevel, level) + sunBearing * run * wrapFrequency(level);
    return cachedHeight(level, phase) * frame.exaggeration;
}

// Takes in the ground at one distance. `skyline` is the steepest slope up from here so far, and its distance.
void look(float run, float here, inout vec2 skyline) {
    float altitude = altitudeAt(run);
    shadowTop = max(shadowTop, altitude - run * sunSlope);
    if (altitude - here > skyline.x * run) skyline = vec2((altitude - here) / run, run);
}

void main() {
    float here = altitudeAt(0.0), nearest = 2.0 * spacingOf(nodeLevel);
    vec2 skyline = vec2(-1e6, nearest);
    shadowTop = -1e12;
    // All levels step through the same distances, so that they agree on the shadows.
    for (float run = shadowReach; run > nearest; run /= shadowGrowth) look(run, here, skyline);

    // The crest lies within a step of the steepest. Closing in on it keeps the shadow's edge from being scalloped.
    float ratio = shadowGrowth;
    for (int i = 0; i < 3; i++) {
        ratio = sqrt(ratio);
        float run = skyline.y;
        look(run * ratio, here, skyline);
        look(max(run / ratio, nearest), here, skyline);
    }
}
