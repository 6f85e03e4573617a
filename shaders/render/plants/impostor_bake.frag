// The normal's right and up, the shade, and an alpha of 0.75 for leaves and 1 for wood.

uniform sampler2D sprites;

in vec2 uv;
in vec3 normal;
in float shade;
out vec4 texel;

void main() {
#if WOOD
    texel = vec4(0.5 + 0.5 * normal.xy, 0.6 * shade, 1.0);
#else
    vec4 leaf = textureLod(sprites, uv, 2.0);  // Sharper than the pixels, so that single leaves still show.
    if (leaf.a < 0.42) discard;
    texel = vec4(0.5 + 0.5 * normal.xy, shade * (0.12 + leaf.r * (0.9 + 0.7 * leaf.g)), 0.75);
#endif
}
