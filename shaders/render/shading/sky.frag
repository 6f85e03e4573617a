#include "render/shading/clouds.glsl"

in vec3 ray;
out vec4 colour;

void main() {
    const vec2 BY_THE_SUN = vec2(0.997, 0.999);  // The cosines of 4.4 and 2.6 degrees.

    vec3 direction = normalize(ray);
    float range;
    vec4 clouds = heapedClouds(direction, scattered(sampleNoise(gl_FragCoord.xy)), FURTHEST_CLOUDS, 0.0, range);
    colour = toScreen(skyBehind(clouds, clearSky(direction), direction), gl_FragCoord.xy);
    // The sky moves across the screen with its clouds, but the sun does not. See accumulation/motion.frag.
    colour.a -= (1.0 - clouds.a) * smoothstep(BY_THE_SUN.x, BY_THE_SUN.y, dot(direction, frame.sunDirection));
}
