// Darkens the ground at the foot of a tree, unless nearer ground hides it.

uniform sampler2D distances;

in vec2 corner;
flat in float strength;
out vec4 colour;

void main() {
    float ground = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r * gl_FragCoord.w;  // 1 where the two agree.
    float near = max(1.0 - length(corner), 0.0);
    colour = vec4(0.02, 0.025, 0.02, 0.7 * near * near * strength * clamp(2.0 - 8.0 * abs(ground - 1.0), 0.0, 1.0));
}
