// The distance ahead or, in the debug view, the triangles' edges.

#if WIREFRAME
in vec2 gridPosition;
out vec4 colour;

void main() {
    vec3 lines = vec3(gridPosition, gridPosition.x - gridPosition.y);
    vec3 pixels = abs(fract(lines + 0.5) - 0.5) / max(fwidth(lines), 1e-6);
    colour = vec4(0.02, 0.02, 0.04, 0.8 * clamp(1.0 - min(pixels.x, min(pixels.y, pixels.z)), 0.0, 1.0));
}
#else
in float ahead;
out float distanceAhead;

void main() {
    distanceAhead = ahead;
}
#endif
