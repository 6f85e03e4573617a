#include "render/shading/clouds.glsl"

in vec3 ray;
out vec4 colour;

void main() {
    vec3 direction = normalize(ray);
    float noise = pixelNoise(gl_FragCoord.xy);
#if QUALITY == QUALITY_HIGH
    vec4 clouds = heapedClouds(direction, noise);
#else
    vec4 clouds = flatClouds(direction, QUALITY == QUALITY_MEDIUM);
#endif
    colour = toScreen(skyBehind(clouds, direction), noise);
}
