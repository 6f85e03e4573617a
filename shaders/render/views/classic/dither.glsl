// Bayer's 4 x 4 ordered dither, from 0 to 1.
float dither() {
    ivec2 p = ivec2(gl_FragCoord.xy);
    int mixed = p.x ^ p.y;
    return (float((mixed & 1) << 3 | (p.y & 1) << 2 | (mixed & 2) | (p.y & 2) >> 1) + 0.5) / 16.0;
}

// A share from 0 to 1, in eight dithered steps.
float inSteps(float share) {
    return floor(share * 8.0 + dither()) / 8.0;
}
