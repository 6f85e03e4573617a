// The accumulated picture, pixel by pixel.

#include "render/accumulation/colour.glsl"

uniform sampler2D luma;
uniform sampler2D chroma;
uniform vec2 perBlock;

out vec4 colour;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 block = texelFetch(luma, pixel >> 1, 0);
    vec2 row = (pixel.y & 1) == 0 ? block.xy : block.zw;
#if SPARSE
    vec2 tint = texelFetch(chroma, pixel >> 1, 0).rg;  // It is smooth already.
#else
    vec2 tint = textureLod(chroma, 0.5 * gl_FragCoord.xy * perBlock, 0.0).rg;
#endif
    colour = vec4(colourOf((pixel.x & 1) == 0 ? row.x : row.y, tint), 1.0);
}
