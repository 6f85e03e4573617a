#include "render/shading/clouds.glsl"

in vec3 ray;
out vec4 colour;

void main() {
    vec3 direction = normalize(ray);
    float noise = pixelNoise(gl_FragCoord.xy);
#if EFFECTS == 2
    vec4 clouds = heapedClouds(direction, noise);
#else
    vec4 clouds = flatClouds(direction, EFFECTS == 1);
#endif
    colour = toScreen(skyBehind(clouds, direction), noise);
}
