// Finding a level's window in an atlas. Twin of viewer/render/heights/clipmap.py.
// A layout is (window size, rows of windows, 1 / texture width, 1 / texture height).

vec2 windowCorner(vec4 atlasLayout, int level) {
    float row = float((level >> 2) + 60);  // 60 makes it positive, and is a multiple of any count of rows.
    row -= atlasLayout.y * floor((row + 0.5) / atlasLayout.y);
    return vec2(level & 3, row) * (atlasLayout.x + 1.0);
}

ivec2 atlasTexel(vec4 atlasLayout, int level, ivec2 node) {
    return ivec2(windowCorner(atlasLayout, level)) + (node & (int(atlasLayout.x) - 1));
}

// Texture coordinates for a position counted in whole windows.
vec2 atlasCoordinates(vec4 atlasLayout, int level, vec2 phase) {
    return (windowCorner(atlasLayout, level) + 0.5 + fract(phase) * atlasLayout.x) * atlasLayout.zw;
}
