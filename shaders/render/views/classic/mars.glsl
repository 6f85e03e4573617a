// The shades of Clarke's Mars, which index one ramp of reds. Twin of viewer/worlds/plasma/painter.py.

#include "render/frame.glsl"

uniform sampler2D colourMap;
uniform sampler2D skyMap;
uniform sampler2D palette;
uniform vec3 mapEye;  // The camera, wrapped into the map.
uniform vec2 skyOffset;

const float GROUND_SHADES = 104.0;
const vec2 SEA_SHADES = vec2(22.0, 50.0);
const float HORIZON_SHADE = 108.0;
const vec2 SKY_SHADES = vec2(34.0, 126.0);
const float SKY_HEIGHT = 80.0;
const float BLUR_DISTANCE = 110.0;

float marsHaze(float shade, float shareOfReach) {
    float squared = shareOfReach * shareOfReach;
    return mix(HORIZON_SHADE, shade, exp2(-9.0 * frame.fogAmount * squared) * (1.0 - smoothstep(0.5, 1.0, squared)));
}

// `position` is measured from the camera, and `colour` runs from 0 to 1.
float marsShade(vec2 position, float colour, bool sea) {
    float shade = sea ? mix(SEA_SHADES.x, SEA_SHADES.y, colour) : colour * GROUND_SHADES;
    return marsHaze(shade, length(position) / frame.reach);
}

float marsGround(vec2 position, float ahead, bool sea) {
    float level = log2(max(length(vec2(ahead, mapEye.z - frame.seaLevel)) / BLUR_DISTANCE, 1.0));
    float colour = textureLod(colourMap, (mapEye.xy + position + 0.5) / vec2(textureSize(colourMap, 0)), level).r;
    return marsShade(position, colour, sea);
}

float marsSky(vec3 ray) {
    float rise = max(ray.z, 1e-3);
    float cloud = textureLod(skyMap, (skyOffset + ray.xy / rise * SKY_HEIGHT + 0.5) / 256.0, 0.0).r;
    float clarity = rise * rise / (rise * rise + 0.012 * dot(ray.xy, ray.xy));
    return mix(HORIZON_SHADE, mix(SKY_SHADES.x, SKY_SHADES.y, cloud), clarity);
}

// Blank haze is exactly on a step of the palette, so a little is added to keep rounding from speckling it.
vec4 paletteColour(float shade) {
    return texelFetch(palette, ivec2(clamp(shade + 1e-3, 0.0, float(textureSize(palette, 0).x - 1)), 0), 0);
}
