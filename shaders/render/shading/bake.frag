// A coarse colour of the ground, for reflections and for the plants and props that take theirs from it.

#include "render/heights/node.glsl"
#include "render/shading/materials.glsl"
#include "render/shading/surface.glsl"

uniform ivec2 anchor;
uniform int horizonShift;
uniform int usualShift;

out vec4 colour;  // The square roots of albedo and of direct sunlight.

ivec2 texelAt(ivec2 node) {
    return clipmapTexel(heightLayout, nodeLevel, node << horizonShift);
}

float heightAt(int i, int j) {
    return texelFetch(heightClipmap, texelAt(thisNode() + ivec2(i, j)), 0).r;
}

void main() {
    int level = nodeLevel + horizonShift;
    vec2 rise = vec2(heightAt(1, 0) - heightAt(-1, 0), heightAt(0, 1) - heightAt(0, -1));
    vec2 gradient = 0.5 * trueExaggeration * spacingOf(-level) * rise;
    vec4 horizon = texelFetch(horizonClipmap, clipmapTexel(horizonLayout, nodeLevel, thisNode()), 0);
    vec4 cover = linearCover(texelFetch(coverClipmap, texelAt(thisNode()), 0));
    Point p = nodePoint(thisNode(), level, anchor);
    GroundNoise noise = groundNoiseAt(p, p, level, speckleAt(p, level), horizon.zw);
    Material material = materialOf(noise, spacingOf(level), heightAt(0, 0), gradient, horizon.zw, horizon.y, cover,
                                   float(nodeLevel + usualShift));
    float facing = dot(bumpedNormal(gradient, material.bump), frame.sunDirection);
    colour = sqrt(vec4(material.albedo, sunAbove(horizon.x) * max(facing, 0.0)));
}
