// A card that faces the eye: the halo of a lantern, or the column of lit dust under a shaft.

#include "render/views/mine/plan.glsl"

in vec3 light;  // The middle of its cell, and 1 for a shaft.

out vec2 corner;
flat out vec4 glow;  // Its colour, and 1 for a shaft.

void main() {
    corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    bool shaft = light.z > 0.0;
    vec3 middle = vec3(light.xy, shaft ? 4.0 : LANTERN_HEIGHT) - eye;
    vec3 right = normalize(vec3(middle.y + 1e-4, -middle.x, 0.0));
    vec3 up = shaft ? vec3(0.0, 0.0, 4.2) : 1.6 * normalize(cross(right, middle));
    float width = shaft ? 2.5 - 0.3 * corner.y : 1.6;
    gl_Position = frame.viewProjection * vec4(middle + width * corner.x * right + corner.y * up, 1.0);
    vec3 tint = shaft ? 0.42 * sqrt(daylight()) * smoothstep(0.5, 4.0, length(middle.xy)) : 0.8 * LANTERN;
    glow = vec4(tint * throughDust(length(middle)), light.z);
}
