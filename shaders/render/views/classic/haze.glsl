// The originals have no fog, so at the usual amount near ground keeps its exact colours. Further off it fades, and is
// gone by the edge of what is drawn.

#include "render/frame.glsl"

float hazeAt(vec2 position) {
    float thickness = frame.fogAmount * frame.fogAmount;
    return smoothstep(0.75 / (1.0 + 8.0 * thickness), 1.0 / (1.0 + 0.4 * thickness), length(position) / frame.reach);
}
