// Marches the ground, once for each column. A texel holds four successive slices, and so three spans.

#include "render/visibility/voxel.glsl"
#include "render/visibility/voxel_sample.glsl"

out vec4 heights;

void main() {
    vec2 direction = columnDirection(gl_FragCoord.x);
    float first = 3.0 * floor(gl_FragCoord.y);
    for (int i = 0; i < 4; i++) heights[i] = sliceHeight(direction, sliceDistance(first + float(i)));
    if (first == 0.0) heights.x = min(heights.x, -0.01 * sliceKnee);  // The camera is never under the ground.
}
