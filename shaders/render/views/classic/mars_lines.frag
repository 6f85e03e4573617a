// Where each line across the map falls on each column of the screen, and its shade there. Line 0 is the nearest.

#include "render/views/classic/mars.glsl"
#include "render/views/classic/mars_screen.glsl"

uniform sampler2D heightMap;
uniform float heightStep;
uniform vec3 lineSpacing;  // The knee, the growth and the first distance.

out vec2 spot;

// A sampler's own filter has too few bits for heights this near the eye.
float bilinearHeight(vec2 position) {
    vec2 fromCell = fract(mapEye.xy) + position, part = fract(fromCell);
    ivec2 cell = ivec2(mapEye.xy) + ivec2(floor(fromCell));
    int mask = textureSize(heightMap, 0).x - 1;
    vec4 corners;
    for (int i = 0; i < 4; i++) corners[i] = texelFetch(heightMap, (cell + ivec2(i & 1, i >> 1)) & mask, 0).r;
    vec2 sides = mix(corners.xy, corners.zw, part.y);
    return mix(sides.x, sides.y, part.x) * 255.0 * heightStep;
}

void main() {
    float ahead = lineSpacing.x * max(exp2(floor(gl_FragCoord.y) * lineSpacing.y) - 1.0, 0.0) + lineSpacing.z;
    vec2 position = columnDirection() * ahead;
    float ground = bilinearHeight(position);
    float drop = mapEye.z - max(ground, frame.seaLevel);
    spot = vec2(horizon + drop * focal / ahead, marsGround(position, ahead, ground < frame.seaLevel));
}
