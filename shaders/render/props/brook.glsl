// Shallow water, for ponds and streams.

#include "render/shading/atmosphere.glsl"

// `bed` is the light that comes up from below the surface.
vec3 shallowWater(vec3 bed, vec3 normal, vec3 position, float sun) {
    vec3 direction = normalize(position), mirrored = reflect(direction, normal);
    float grazing = clamp(1.0 + dot(direction, normal), 0.0, 1.0);
    vec3 sky = mix(0.25 * frame.ambientColour, clearSky(mirrored), smoothstep(-0.05, 0.3, mirrored.z));
    sky = mix(sky, sky.g * vec3(0.8, 1.0, 1.05), 0.55);  // The banks and trees show in it too.
    vec3 glint = frame.sunColour * sun * exp2(250.0 * (dot(mirrored, frame.sunDirection) - 1.0));
    return mix(bed, sky, 0.04 + 0.6 * grazing * grazing * grazing * grazing) + glint;
}
