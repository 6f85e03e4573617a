// A pixel of a tree's sprite.

#include "render/views/classic/dither.glsl"
#include "render/views/classic/map_sky.glsl"

uniform sampler2D atlas;

in vec2 texel;
flat in vec3 veil;
out vec4 colour;

void main() {
    const ivec2 LAST = ivec2(KINDS * SPRITE_WIDTH, 2 * SPRITE_HEIGHT) - 1;
    vec4 paint = texelFetch(atlas, clamp(ivec2(texel), ivec2(0), LAST), 0);
    if (paint.a < 0.5 || veil.z < dither()) discard;
    colour = vec4(mix(mix(paint.rgb, SKY, veil.y), SKY, inSteps(veil.x)), 1.0);
}
