// Bakes one texel of the surface cache from the heights and the horizons.

#include "render/heights/heights.glsl"
#include "render/heights/node.glsl"
#include "render/shading/materials.glsl"
#include "render/shading/sunlight.glsl"

uniform ivec2 anchor;
uniform bool showNormals;

layout(location = 0) out vec4 colour;  // The square roots of albedo and of direct sunlight.
#if QUALITY > QUALITY_LOW
// On medium: the normal's x and y, the share of the sun that shows, and roughness.
// On high, where each pixel works out its own material: the gradient, and that of the hillside.
layout(location = 1) out vec4 shape;
#endif

float heightAt(int i, int j) {
    return texelFetch(heightClipmap, clipmapTexel(heightLayout, nodeLevel, thisNode() + ivec2(i, j)), 0).r;
}

void main() {
    ivec2 node = thisNode();
    float height = heightAt(0, 0);
    vec4 around = vec4(heightAt(1, 0), heightAt(0, 1), heightAt(-1, 0), heightAt(0, -1));
    float perRun = 0.5 * trueExaggeration * spacingOf(-nodeLevel);
    vec2 gradient = (around.xy - around.zw) * perRun;
    vec2 phase = nodePhase(node, nodeLevel, nodeLevel);
    vec2 horizon = textureLod(horizonClipmap, clipmapCoordinates(horizonLayout, nodeLevel, phase), 0.0).rg;

    int coarser = min(nodeLevel + 2, cachedLevels.y + 1);
    vec2 centre = nodePhase(node, nodeLevel, coarser);
    vec3 apart = vec3(1.0, -1.0, 0.0) / heightLayout.x;
    vec2 hillside = 0.5 * trueExaggeration * spacingOf(-coarser) * vec2(
        cachedHeight(coarser, centre + apart.xz) - cachedHeight(coarser, centre + apart.yz),
        cachedHeight(coarser, centre + apart.zx) - cachedHeight(coarser, centre + apart.zy));

    vec4 cover = linearCover(texelFetch(coverClipmap, clipmapTexel(heightLayout, nodeLevel, node), 0));
    GroundNoise noise = groundNoiseAt(nodePoint(node, nodeLevel, anchor), nodeLevel, hillside);
    Material material = materialOf(noise, spacingOf(nodeLevel), height, gradient, hillside, horizon.y, cover);

    vec3 normal = bumpedNormal(gradient, material.bump);
    float sun = sunAbove(horizon.x);
    colour = sqrt(vec4(material.albedo, sun * max(dot(normal, frame.sunDirection), 0.0)));
    if (showNormals) colour.rgb = normal * 0.5 + 0.5;
#if QUALITY == QUALITY_MEDIUM
    shape = vec4(normal.xy * 0.5 + 0.5, sun, material.roughness);
#elif QUALITY == QUALITY_HIGH
    shape = vec4(packGradient(gradient), packGradient(hillside));
#endif
}
