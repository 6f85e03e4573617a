// The ground at one slice of a column.

#include "render/frame.glsl"
#include "render/heights/heights.glsl"

uniform float cacheRadius;
uniform int shapeLevel;

// Its height above the camera, from the finest level that reaches it.
float sliceHeight(vec2 direction, float run) {
    int level = min(max(levelAbove(run / cacheRadius), shapeLevel), cachedLevels.y + 1);
    return cachedHeight(level, phaseAt(direction * run, wrapFrequency(level))) * frame.exaggeration - frame.eyeAltitude;
}
