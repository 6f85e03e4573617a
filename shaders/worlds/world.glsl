// The contract of a world's GLSL file, which programs bring in with `#include WORLD`. It defines:
//
//   float worldHeight(Point p, int level)        The ground's height. Detail finer than 2^level may be left out.
//   int worldGround(Point p, float height)       Its GROUND_ type, were there no water.
//   vec4 worldCover(Point p, float height, int level, float usualLevel)
//                                                An sRGB colour laid over the natural look's soil, and its opacity.
//                                                `usualLevel` tells how far off the point is: it is the level of
//                                                detail that it would have on `high` at 1280x720.
//
// plain_ground.glsl has the last two, for a world with nothing to add. One whose heights have more bits
// than a float also defines WORLD_HAS_REMAINDER and
//
//   float worldHeightRemainder(Point p)          What worldHeight's rounding lost.
//
// One with paths defines WORLD_HAS_PATHS and
//
//   float worldPath(Point p, int level)          How much of a texel of that level is path, from 0 to 1.

#define WORLD_GLSL

#include "common/point.glsl"
#include "worlds/climate.glsl"

int climateGround(float height) {
    return GROUND_SAND + int(height > climateLines.x) + int(height > climateLines.y) + int(height > climateLines.z);
}
