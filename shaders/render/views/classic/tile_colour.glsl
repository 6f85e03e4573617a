// The colours of Lander's tiles (David Braben, 1987). Twin of viewer/worlds/lander/colours.py.

// The screen's byte for three guns of 0 to 15. They share their two low bits.
int archimedesCode(ivec3 c) {
    return (c.b & 8) << 4 | (c.g & 12) << 3 | (c.r & 8) << 1 | (c.b & 4) << 1 | (c.r & 4) | ((c.r | c.g | c.b) & 3);
}

int tileColour(int altitude, int west, int row, bool isPad, bool isSea) {
    ivec3 base = ivec3(altitude & 4, (altitude & 8) != 0 ? 8 : 4, 0);
    if (isPad) base = ivec3(4);
    if (isSea) base = ivec3(0, 0, 4);
    return archimedesCode(min(base + row + (max(west - altitude, 0) >> 22), 15));
}

vec3 archimedesRgb(int code) {
    ivec3 high = ivec3((code >> 1 & 8) | (code & 4), code >> 3 & 12, (code >> 4 & 8) | (code >> 1 & 4));
    return vec3(high | (code & 3)) / 15.0;
}
