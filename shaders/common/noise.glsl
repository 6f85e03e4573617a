// Noise that is fixed to the world. viewer/render/shading/noise.py makes the textures.

#include "common/point.glsl"

uniform sampler2D groundNoise;
uniform int metreLevel;
uniform int periodLevel;

const int NOISE_BITS = 8;  // A noise texture is 2^8 texels square.

// A texel as values with a standard deviation of 1.
vec4 signedNoise(vec4 texel) {
    return texel * 6.0 - 3.0;
}

// A blend of two unrelated noises is weaker than either. This gain restores its deviation, to within 3%.
float keepingContrast(float share) {
    return 1.0 + 1.6 * share * (1.0 - share);
}

// A texture that repeats every 2^metresLevel metres, without what a grid of `level` could not hold.
vec4 repeatingNoise(sampler2D noise, Point p, int metresLevel, int level) {
    int repeatLevel = min(metresLevel + metreLevel, periodLevel);
    return signedNoise(textureLod(noise, phaseOf(p, repeatLevel), float(max(level - repeatLevel + NOISE_BITS, 0))));
}

// (patches, crags, the crags' slope). Their features measure a quarter to a sixty-fourth of the repeat.
vec4 noiseAt(Point p, int metresLevel, int level) {
    return repeatingNoise(groundNoise, p, metresLevel, level);
}
