// For each sample: where the last frame saw it, and whether what that frame holds there is the same surface.
// Nearness is one over the distance ahead. A sample's alpha scales it, so that water moves with what it reflects.
// In the sky, alpha is how much a sample moves with the clouds. VEILED says that clouds may lie before the land.

#include "render/accumulation/colour.glsl"
#include "render/accumulation/grid.glsl"
#include "render/frame.glsl"

uniform sampler2D depths;
uniform sampler2D distances;
uniform sampler2D oldNearness;
uniform sampler2D oldLuma;
uniform vec4 oldAcross;  // These take (ray, nearness) to the last frame's pixels from its centre, and their divisor.
uniform vec4 oldUp;
uniform vec4 oldAhead;
uniform vec3 oldGrid;    // Its jitter and spacing.
uniform vec2 cloudDrift;      // How far the camera has moved through the clouds' pattern.
uniform vec4 cloudUnderside;  // Their height and sag (see shading/cloud_layer.glsl), now and in the last frame.
uniform float kept;      // How much of the last frame the change of scene has spared.

in vec2 screen;
// The way to where it was, the trust in what is there, and the plainness.
// A plain sample shows sky, cloud or deep water, whose fine detail does not last from frame to frame.
layout(location = 0) out vec4 motion;
layout(location = 1) out float nearest;

const float EDGE_STEP = 0.03;        // A change of nearness, as a share, that no slope explains.
const float DEPTH_TOLERANCE = 0.04;
const float LOWEST_CLOUDS = 0.015;   // The haze hides any that are nearer the horizon.

float nearnessOf(float depth) {
    return (1.0 - depth * (frame.farPlane - frame.nearPlane) / frame.farPlane) / frame.nearPlane;
}

ivec2 neighbour(ivec2 cell, int i) {
    return clamp(cell + ivec2(i & 1, 1 - (i & 1)) * (i < 2 ? 1 : -1), ivec2(0), gridSize - 1);
}

// The direction in which the last frame saw the clouds that are now in this one.
vec3 cloudsBefore(vec3 direction) {
    vec2 place = direction.xy * cloudUnderside.x / max(direction.z + cloudUnderside.y, 1e-3) + cloudDrift;
    vec2 across = place / cloudUnderside.z;
    float squared = dot(across, across), sag = cloudUnderside.w;
    float z = (sqrt(1.0 + squared * (1.0 - sag * sag)) - sag * squared) / (1.0 + squared);
    return direction.z > LOWEST_CLOUDS ? vec3(across * (z + sag), z) : direction;
}

// Whether shading/clouds.frag gave a sample its depth: it is up in the layer, and short of the land.
bool showsCloud(ivec2 cell, vec3 ray, float nearness) {
    float land = texelFetch(distances, cell, 0).r;
    bool isHigh = ray.z * frame.cloudScale > frame.cloudHeight * nearness;
    return isHigh && (land == 0.0 || land * nearness > 1.0 + EDGE_STEP);
}

// Leaves and branches are too fine for depth to tell them apart, so colour is asked as well: trust falls where the
// old picture is brighter or darker than any sample nearby.
float trustByColour(ivec2 cell, float luma, vec2 was) {
    const float MARGIN = 0.05, STEEPNESS = 6.0, LEAST_TRUST = 0.2;
    vec2 range = vec2(luma);
    for (int i = 0; i < 4; i++) {
        float other = lumaOf(texelFetch(samples, neighbour(cell, i), 0).rgb);
        range = vec2(min(range.x, other), max(range.y, other));
    }
    float old = dot(texelFetch(oldLuma, ivec2(0.5 * clamp(was, vec2(0.0), pictureSize - 1.0)), 0), vec4(0.25));
    return clamp(1.0 - STEEPNESS * (max(range.x - old, old - range.y) - MARGIN), LEAST_TRUST, 1.0);
}

void main() {
    const float EDGE_PLAINNESS = 0.4;  // Silhouettes are smoothed a little, or single samples would fray them.

    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec4 own = texelFetch(samples, cell, 0);
    float depth = texelFetch(depths, cell, 0).r;
    vec2 around = vec2(depth);
    for (int i = 0; i < 4; i++) {
        float other = texelFetch(depths, neighbour(cell, i), 0).r;
        around = vec2(min(around.x, other), max(around.y, other));
    }
    bool isSky = around.x == 1.0;
    float nearness = nearnessOf(depth), furthest = nearnessOf(around.y);
    nearest = nearnessOf(around.x);

    // A silhouette moves with its nearer side, and takes the samples just beyond it along.
    bool beyondEdge = nearest - nearness > 3.0 * (nearness - furthest) + EDGE_STEP * nearness;
    float leading = beyondEdge ? nearest : nearness, attached = beyondEdge ? 1.0 : own.a;
    vec3 ray = rayThrough(screen);
    vec3 direction = normalize(ray);
    vec4 point = isSky ? vec4(mix(direction, cloudsBefore(direction), own.a), 0.0) : vec4(ray, leading * attached);
    float ahead = dot(oldAhead, point);
    vec2 was = vec2(dot(oldAcross, point), dot(oldUp, point)) / max(ahead, 1e-6) + 0.5 * pictureSize;
    was = clamp(was, -1e5, 1e5);

    ivec2 oldCell = clamp(ivec2(was / oldGrid.z - oldGrid.xy + 0.5), ivec2(0), textureSize(oldNearness, 0) - 1);
    float seen = texelFetch(oldNearness, oldCell, 0).r;
    float expected = isSky ? nearness : nearest / max(dot(oldAhead, vec4(ray, nearest)), 1e-6);
    float bySlope = nearest - leading;
    float miss = (max(seen - expected, expected * leading / nearest - seen) - bySlope) / expected;
    float trust = kept * clamp(2.0 - miss / DEPTH_TOLERANCE, 0.0, 1.0) * float(ahead > 0.0);
#if OBJECTS
    trust *= trustByColour(cell, lumaOf(own.rgb), was);
#endif

    float plainness = isSky ? 1.0 : 1.0 - attached * attached;
#if VEILED
    plainness = max(plainness, float(!isSky && showsCloud(cell, ray, nearness)));
#endif
    plainness = max(plainness, EDGE_PLAINNESS * smoothstep(0.05, 0.2, 1.0 - furthest / nearest));
    motion = vec4(was - (vec2(cell) + jitter) * spacing, trust, plainness);
}
