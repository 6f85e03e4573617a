// Finds the first span of its column that rises above each pixel's ray, and where the ray crosses it.

#include "render/frame.glsl"
#include "render/visibility/voxel.glsl"

uniform sampler2D leaves;
uniform sampler2D nodes;

in vec2 screen;
out float distanceAhead;

// How many of a node's children the ray passes over.
int passedOver(int column, int row, float slope) {
    return int(dot(step(texelFetch(nodes, ivec2(column, row), 0), vec4(slope)), vec4(1.0)));
}

void main() {
    vec3 ray = rayThrough(screen);
    float perRun = inversesqrt(max(dot(ray.xy, ray.xy), 1e-10));
    float slope = ray.z * perRun;
    int column = columnOf(ray.xy);

    int node = passedOver(column, 0, slope);
    bool sky = node >= FAN;
    node = min(node, FAN - 1);
    for (int depth = 0, firstRow = 1, count = FAN; depth < DEPTH; depth++, firstRow += count, count *= 5) {
        node = 5 * node + passedOver(column, firstRow + node, slope);
    }

    vec4 runs = sliceKnee * (exp2(sliceGrowth * float(3 * node)) * exp2(sliceGrowth * vec4(0, 1, 2, 3)) - 1.0);
    vec4 above = texelFetch(leaves, ivec2(column, node), 0) - slope * runs;
    vec4 span = above.y > 0.0 ? vec4(runs.xy, above.xy)
        : above.z > 0.0 ? vec4(runs.yz, above.yz) : vec4(runs.zw, above.zw);
    float run = mix(span.x, span.y, clamp(span.z / min(span.z - span.w, -1e-20), 0.0, 1.0));

    float ahead = max(run * perRun, 1e-3 * frame.nearPlane);
    distanceAhead = sky ? 0.0 : ahead;
    gl_FragDepth = sky ? 1.0 : depthAhead(max(ahead, frame.nearPlane));
}
