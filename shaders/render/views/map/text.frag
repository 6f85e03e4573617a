// A line of lettering, texel for pixel.

#include "render/views/map/inks.glsl"

uniform sampler2D lettering;  // The letters, and the same with their halo.
uniform ivec2 corner;
uniform int ink;

out vec4 result;

void main() {
    ivec2 texel = clamp(ivec2(gl_FragCoord.xy) - corner, ivec2(0), textureSize(lettering, 0) - 1);
    vec2 cover = texelFetch(lettering, texel, 0).rg;
    float opacity = max(cover.x, (ink == INK_UMBER ? 0.6 : 0.88) * cover.y);
    result = vec4(mix(PAPER, inkColour(ink), cover.x / max(opacity, 1e-3)), opacity);
}
