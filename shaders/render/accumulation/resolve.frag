// One block of 2 x 2 pixels: the old picture, moved here and corrected round the new samples.
// SPARSE says that a block is never near more than one sample.

#include "render/accumulation/colour.glsl"
#include "render/accumulation/grid.glsl"

uniform sampler2D motions;
uniform sampler2D oldLuma;
uniform sampler2D oldChroma;

layout(location = 0) out vec4 luma;    // The lower row, then the upper.
layout(location = 1) out vec4 chroma;  // The third is how settled the block is: 0 when it has just come into view.

const vec4 ACROSS = vec4(-0.5, 0.5, -0.5, 0.5), UP = vec4(-0.5, -0.5, 0.5, 0.5);  // Its pixels, from its centre.

// Keys's cubic (1981). Beyond his -0.5 it sharpens, which offsets the blur of being resampled in every frame. It then
// gains a little each time, and would ring without end unless new samples wore that away. So sparser ones get less.
vec4 cubicWeights(float t) {
    float a = -min(0.5 + 1.0 / spacing, 0.8), s = 1.0 - t;
    vec2 near = vec2(t, s), inner = 1.0 + near * near * ((a + 2.0) * near - (a + 3.0));
    return vec4(a * t * s * s, inner, a * s * t * t);
}

// The weights of five values in a row, of which the cubic takes the first four or, if `odd`, the last four.
float[5] spread(vec4 weights, bool odd) {
    vec4 head = odd ? vec4(0.0, weights.xyz) : weights;
    return float[](head.x, head.y, head.z, head.w, odd ? weights.w : 0.0);
}

// Two neighbouring results from six values in a row.
vec2 pairFrom(vec2 first, vec2 second, vec2 third, float w[5]) {
    return w[0] * first + w[1] * vec2(first.y, second.x) + w[2] * second + w[3] * vec2(second.y, third.x)
        + w[4] * third;
}

// The old picture's four lumas, given where the first was among the pixels' centres.
vec4 oldBlock(vec2 corner, ivec2 lastBlock) {
    vec2 whole = floor(corner);
    ivec2 start = ivec2(whole) - 1, first = start >> 1;
    float across[5] = spread(cubicWeights(corner.x - whole.x), (start.x & 1) == 1);
    float up[5] = spread(cubicWeights(corner.y - whole.y), (start.y & 1) == 1);
    vec4 rows[3];
    for (int j = 0; j < 3; j++) {
        vec4 texels[3];
        for (int i = 0; i < 3; i++) texels[i] = texelFetch(oldLuma, clamp(first + ivec2(i, j), ivec2(0), lastBlock), 0);
        rows[j] = vec4(pairFrom(texels[0].xy, texels[1].xy, texels[2].xy, across),
                       pairFrom(texels[0].zw, texels[1].zw, texels[2].zw, across));
    }
    return vec4(pairFrom(rows[0].xz, rows[1].xz, rows[2].xz, up),
                pairFrom(rows[0].yw, rows[1].yw, rows[2].yw, up)).xzyw;
}

void main() {
    // These were found by searching for the greatest likeness to finished pictures, and then checked by eye.
    const float PLAIN_RENEWAL = 0.38, UNSETTLED_RENEWAL = 0.1;  // The share of the blurred samples taken each frame.
    const vec2 SURPRISE = vec2(0.1, 0.3);  // So large a change of luma, taken sample by sample, would show as dots.
    const float FALLOFF = 3.8;             // A sample's weight halves so many times at a pixel's distance,
    const float WIDENS_FROM = 3.6;         // and more slowly when samples are further apart than this.
    const float UNSETTLED_WEIGHT = 0.12, SETTLED_WEIGHT = 0.9;  // The old picture's, against a sample's 1.
    const float SETTLING = 1.6, SLOPE_SHARE = 0.5, LEAST_TINT_RENEWAL = 0.05;

    vec2 centre = 2.0 * gl_FragCoord.xy, inGrid = centre / spacing - jitter + 0.5;
    vec2 blocks = ceil(0.5 * pictureSize), lastCell = vec2(gridSize - 1);
    vec4 motion = textureLod(motions, inGrid / vec2(gridSize), 0.0);
    vec2 was = centre + motion.xy, inside = min(was, pictureSize - was);
    float trust = motion.z * motion.z * clamp(min(inside.x, inside.y), 0.0, 1.0);
    vec4 old = oldBlock(was - 1.0, ivec2(blocks) - 1);
    vec3 oldTint = textureLod(oldChroma, 0.5 * was / blocks, 0.0).rgb;
    float settled = oldTint.z * trust;

    // Where the old picture fails, the samples are simply interpolated.
    vec3 blurred = textureLod(samples, inGrid / vec2(gridSize), 0.0).rgb;
    float soft = lumaOf(blurred);
    float plainness = max(motion.w, smoothstep(SURPRISE.x, SURPRISE.y, trust * abs(soft - dot(old, vec4(0.25)))));
    old = mix(soft + 0.5 * (dFdx(soft) * ACROSS + dFdy(soft) * UP), old,
              trust * (1.0 - UNSETTLED_RENEWAL * (1.0 - settled) - PLAIN_RENEWAL * plainness));

#if SPARSE
    vec2 cell = clamp(floor(inGrid), vec2(0.0), lastCell);
    vec4 columns = cell.xxxx, rows = cell.yyyy, fresh = vec4(lumaOf(texelFetch(samples, ivec2(cell), 0).rgb));
#else
    vec4 columns = clamp(floor(inGrid.x + ACROSS / spacing), 0.0, lastCell.x), fresh;
    vec4 rows = clamp(floor(inGrid.y + UP / spacing), 0.0, lastCell.y);
    for (int i = 0; i < 4; i++) fresh[i] = lumaOf(texelFetch(samples, ivec2(columns[i], rows[i]), 0).rgb);
#endif
    // A sample lies a little way from each pixel, and the old picture's slope explains part of their difference.
    vec4 right = (columns + jitter.x) * spacing - centre.x - ACROSS;
    vec4 above = (rows + jitter.y) * spacing - centre.y - UP;
    fresh -= SLOPE_SHARE * (dot(old, ACROSS) * right + dot(old, UP) * above);
    float area = max(spacing * spacing / (WIDENS_FROM * WIDENS_FROM), 1.0);
    vec4 weights = exp2(-FALLOFF / area * (right * right + above * above));
    // Denser samples can be averaged for longer.
    float oldWeight = area * (UNSETTLED_WEIGHT + SETTLED_WEIGHT * settled / (1.4 * spacing - 0.4));
    luma = mix(old, fresh, weights / (weights + oldWeight) * (1.0 - plainness));

    float gained = dot(weights, vec4(0.25));
    float renewed = gained / (gained + oldWeight) + LEAST_TINT_RENEWAL + PLAIN_RENEWAL * plainness;
    vec2 tint = mix(oldTint.xy, chromaOf(blurred), clamp(renewed, 1.0 - trust, 1.0));
    chroma = vec4(tint, mix(settled, 1.0, min(SETTLING * gained, 1.0)), 0.0);
}
