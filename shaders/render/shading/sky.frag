#include "render/shading/clouds.glsl"

in vec3 ray;
out vec4 colour;

void main() {
    vec3 direction = normalize(ray);
    vec4 clouds = heapedClouds(direction, scattered(sampleNoise(gl_FragCoord.xy)));
    colour = toScreen(skyBehind(clouds, direction), gl_FragCoord.xy);
}
