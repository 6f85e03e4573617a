// Finding a level in a clipmap's texture. Twin of viewer/render/heights/clipmap.py.
// A layout is (a level's side in texels, rows of levels, 1 / texture width, 1 / texture height).

vec2 levelCorner(vec4 clipmapLayout, int level) {
    float row = float((level >> 2) + 60);  // 60 makes it positive, and is a multiple of any count of rows.
    row -= clipmapLayout.y * floor((row + 0.5) / clipmapLayout.y);
    return vec2(level & 3, row) * (clipmapLayout.x + 1.0);
}

ivec2 clipmapTexel(vec4 clipmapLayout, int level, ivec2 node) {
    return ivec2(levelCorner(clipmapLayout, level)) + (node & (int(clipmapLayout.x) - 1));
}

// Texture coordinates for a phase: a position in units of the level's side.
vec2 clipmapCoordinates(vec4 clipmapLayout, int level, vec2 phase) {
    return (levelCorner(clipmapLayout, level) + 0.5 + fract(phase) * clipmapLayout.x) * clipmapLayout.zw;
}
