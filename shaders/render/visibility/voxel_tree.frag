// Builds a search tree over each column. Row 0 is the top node, with FAN children; DEPTH rounds of nodes with five
// children follow. A node holds the steepest slope up to the end of each of its first four children.

#include "render/visibility/voxel.glsl"

uniform sampler2D leaves;

out vec4 slopes;

void main() {
    int node = int(gl_FragCoord.y);
    int leavesPerChild = DEPTH == 2 ? 25 : 125;
    int children = FAN;
    for (int count = 1; node >= count; count = count == 1 ? FAN : count * 5) {
        node -= count;
        leavesPerChild /= 5;
        children = 4;
    }

    int leaf = node * 5 * leavesPerChild;
    vec3 ratios = exp2(sliceGrowth * vec3(1.0, 2.0, 3.0));
    float steepest = -1e30;
    for (int child = 0; child < 4; child++) {
        for (int end = leaf + (child < children ? leavesPerChild : 0); leaf < end; leaf++) {
            vec3 runs = sliceKnee * (exp2(sliceGrowth * float(3 * leaf)) * ratios - 1.0);
            vec3 spans = texelFetch(leaves, ivec2(gl_FragCoord.x, leaf), 0).yzw / runs;
            steepest = max(max(steepest, spans.x), max(spans.y, spans.z));
        }
        slopes[child] = steepest;
    }
}
