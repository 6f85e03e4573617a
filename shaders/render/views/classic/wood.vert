// A corner of a tree's sprite. An instance is a row of what wood_place.frag found.

#include "render/views/classic/haze.glsl"

uniform sampler2D trees;
uniform vec3 spriteSizes[KINDS];  // Width and height in metres, and the share of the width that the top edge needs.
uniform vec2 bearing;
uniform vec2 lean;                // The sine and cosine of how far the sprites lean back.

out vec2 texel;
flat out vec3 veil;  // How far it has faded into the sky, how pale it is with distance, and how much of it is drawn.

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);
const float SUNK = 0.015;                    // The share of a sprite that is below the ground.
const vec2 GHOST_METRES = vec2(1.0, 1.6);    // Between these distances a tree dissolves, to let the eye through.
const float PALEST = 0.4, PALE_METRES = 500.0;  // Further trees are paler, which tells one from another.

void main() {
    vec4 tree = texelFetch(trees, ivec2(gl_VertexID >> 2, gl_InstanceID), 0);
    int sprite = int(tree.w);
    vec3 foot = tree.xyz, shape = spriteSizes[sprite];
    vec2 size = shape.xy * 2.0 * fract(tree.w) * frame.metre;
    vec2 corner = vec2(float(gl_VertexID & 1) - 0.5, (gl_VertexID >> 1) & 1);
    corner.x *= mix(1.0, shape.z, corner.y);

    // A leaning sprite is drawn nearer and smaller, which looks the same but keeps it out of the hillside.
    float range = max(length(foot), 1e-6), nearer = max(1.0 - size.y * lean.x / range, 0.5);
    vec3 across = vec3(bearing.y, -bearing.x, 0.0), up = vec3(bearing * lean.x, lean.y);
    vec3 position = nearer * (foot + across * corner.x * size.x + up * (corner.y - SUNK) * size.y);
    gl_Position = tree.w > 0.0 ? frame.viewProjection * vec4(position, 1.0) : NOWHERE;

    float ahead = max((frame.viewProjection * vec4(foot, 1.0)).w, 0.5 * range);
    float texelsPerPixel = 2.0 * frame.detailAngle * ahead * float(SPRITE_HEIGHT) / max(size.y, 1e-6);
    int level = clamp(int(log2(max(texelsPerPixel, 1.0)) + 0.3), 0, SPRITE_LEVELS - 1);
    vec2 texels = vec2(ivec2(SPRITE_WIDTH, SPRITE_HEIGHT) >> level);
    texel = vec2(float(sprite) * texels.x, 2.0 * (float(SPRITE_HEIGHT) - texels.y))
        + 0.01 + (corner + vec2(0.5, 0.0)) * (texels - 0.02);

    float metres = length(vec3(foot.xy, max(-foot.z - size.y, 0.0))) / frame.metre;
    veil = vec3(hazeAt(foot.xy), PALEST * metres / (metres + PALE_METRES),
                (metres - GHOST_METRES.x) / (GHOST_METRES.y - GHOST_METRES.x));
}
