// The benchmark's other baseline: every pixel marches the voxel renderer's slices for itself, until it meets ground.

#include "render/visibility/voxel.glsl"
#include "render/visibility/voxel_sample.glsl"

uniform int sliceCount;

in vec2 screen;
out float distanceAhead;

void main() {
    vec3 ray = rayThrough(screen);
    float perRun = inversesqrt(max(dot(ray.xy, ray.xy), 1e-10));
    float before = 0.0;
    float belowBefore = max(-sliceHeight(vec2(0.0), 0.0), 1e-20);
    distanceAhead = 0.0;
    for (int slice = 1; slice <= sliceCount; slice++) {
        float run = sliceDistance(float(slice));
        float below = ray.z * perRun * run - sliceHeight(ray.xy * perRun, run);
        if (below < 0.0) {
            distanceAhead = mix(before, run, belowBefore / (belowBefore - below)) * perRun;
            break;
        }
        before = run;
        belowBefore = below;
    }
}
