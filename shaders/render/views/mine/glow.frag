// Light scattered by dust. It is screened over the picture.

in vec2 corner;
flat in vec4 glow;
out vec4 colour;

void main() {
    float across = max(1.0 - corner.x * corner.x, 0.0);
    float rays = 0.86 + 0.09 * sin(11.0 * corner.x + 1.0) + 0.05 * sin(27.0 * corner.x);
    float column = across * across * rays * smoothstep(-1.0, -0.4, corner.y) * (1.0 - smoothstep(0.5, 1.0, corner.y));
    float halo = max(1.0 - length(corner), 0.0);
    colour = vec4(glow.rgb * mix(halo * halo * halo, column * (0.8 + 0.35 * corner.y), glow.a), 0.0);
}
