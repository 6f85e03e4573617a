// The noise that shapes the materials, at scales from a few metres to kilometres. Every value has a deviation of 1.

#include "common/noise.glsl"
#include "worlds/woods.glsl"

uniform float erosion;
uniform sampler2D speckleNoise;
uniform sampler2D gullyDepths;  // Each channel runs its own way: east, north-east, north and north-west.
uniform sampler2D gullySlopes;  // The slope across each, to its left.

const int FINE_REPEAT = 3, VALLEY_REPEAT = 12, GULLY_REPEAT = 9;
const float GULLY_SHARE = 0.7;                 // Of the valleys' strength.
const vec2 SPECKLE_STRENGTH = vec2(0.45, 0.7);  // Where it stands for grit, and where for trees.
const vec2 SPECKLE_LEVELS = vec2(-4.0, 1.0);    // Those two sizes, as powers of two of a metre.

// In each vec4, x is patches, y is crags, and zw is the slope of the crags.
struct GroundNoise {
    vec4 fine, near, wide;
    vec4 speckle;  // Stands in for the trees and stones that are too small for the level.
    vec3 gully;    // A slope, then a depth.
    float region;
};

// Gullies that run down the hillside. They are shading only, and move no ground.
vec3 gulliesAt(Point p, int level, int repeat, vec2 downhill) {
    // Doubling the angle makes opposite directions alike, and sets the four channels at right angles.
    vec2 doubled = vec2(downhill.x * downhill.x - downhill.y * downhill.y, 2.0 * downhill.x * downhill.y);
    const float LEVEL_GROUND = 0.02;  // A slope, squared, below which they fade out.
    vec4 weights = max(vec4(doubled, -doubled), 0.0) / (length(doubled) + LEVEL_GROUND);
    vec4 slopes = weights * repeatingNoise(gullySlopes, p, repeat, level);
    vec2 slope = vec2(-slopes.z, slopes.x) + sqrt(0.5) * vec2(-slopes.y - slopes.w, slopes.y - slopes.w);
    return vec3(slope, dot(weights, repeatingNoise(gullyDepths, p, repeat, level)));
}

vec4 speckleAt(Point p, int level) {
    float coarse = smoothstep(SPECKLE_LEVELS.x, SPECKLE_LEVELS.y, float(level - metreLevel));
    vec4 speckle = repeatingNoise(speckleNoise, p, level - metreLevel + NOISE_BITS, level);
    return mix(SPECKLE_STRENGTH.x, SPECKLE_STRENGTH.y, coarse) * speckle;
}

// `hillside` is the gradient of a smoother surface. The finer scales are looked up at `onFace`, which on a cliff is the
// point as seen from the side.
GroundNoise groundNoiseAt(Point p, Point onFace, int level, vec4 speckle, vec2 hillside) {
    vec3 gully = vec3(0.0);
#if GULLIES
    gully = gulliesAt(p, level, VALLEY_REPEAT, hillside) + GULLY_SHARE * gulliesAt(p, level, GULLY_REPEAT, hillside);
#endif
    return GroundNoise(noiseAt(onFace, FINE_REPEAT, level), noiseAt(onFace, NEAR_REPEAT, level),
                       noiseAt(p, WIDE_REPEAT, level), speckle, erosion * gully, noiseAt(p, REGION_REPEAT, level).x);
}
