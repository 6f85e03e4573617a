// The ground's height and slope at a position measured from the camera.

#include "render/frame.glsl"
#include "render/heights/heights.glsl"

uniform float cacheRadius;
uniform float lodAltitude;
uniform sampler2D layerClipmap;  // Whatever else the style caches.
uniform vec4 layerLayout;

// The finest level that reaches a position. Toward its edge it gives way to the next where `noise` is low.
int reliefLevel(vec2 position, float noise) {
    float texels = sqrt(dot(position, position) + lodAltitude * lodAltitude) / cacheRadius;
    return clamp(levelAbove(texels * (1.3 - 0.3 * noise)), cachedLevels.x, cachedLevels.y);
}

float heightAt(vec2 position, int level) {
    return cachedHeight(level, phaseAt(position, wrapFrequency(level)));
}

vec4 layerAt(vec2 position, int level) {
    vec2 phase = phaseAt(position, wrapFrequency(level));
    return textureLod(layerClipmap, clipmapCoordinates(layerLayout, level, phase), 0.0);
}

// The heights at the corners of the cell round a position, from south-west to north-east, and where in it that lies.
vec4 cellAt(vec2 position, int level, out vec2 part) {
    vec2 nodes = fract(phaseAt(position, wrapFrequency(level))) * heightLayout.x;
    part = fract(nodes);
    ivec2 texel = clipmapTexel(heightLayout, level, ivec2(nodes));
    return vec4(texelFetch(heightClipmap, texel, 0).r, texelFetch(heightClipmap, texel + ivec2(1, 0), 0).r,
                texelFetch(heightClipmap, texel + ivec2(0, 1), 0).r, texelFetch(heightClipmap, texel + 1, 0).r);
}

// The exaggerated rise to the east and to the north, then the height in the world's units. A cell is two flat
// triangles, as the originals light it.
vec3 reliefAt(vec2 position, int level) {
    vec2 part;
    vec4 cell = cellAt(position, level, part);
    vec2 rise = part.x > part.y ? cell.yw - cell.xy : cell.wz - cell.zx;
    return vec3(rise * spacingOf(-level) * frame.exaggeration, cell.x + dot(rise, part));
}

// The cosine between the sun and ground of a slope.
float sunCosine(vec2 slope) {
    return (frame.sunDirection.z - dot(slope, frame.sunDirection.xy)) * inversesqrt(1.0 + dot(slope, slope));
}
