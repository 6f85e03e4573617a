// The layout of the voxel renderer's table: columns by bearing, slices by distance.
// See viewer/render/visibility/voxel.py.

uniform vec2 bearing;  // The heading, as (east, north).
uniform bool wide;
uniform float columnCount;  // Over the whole picture. The table holds those from firstColumn that the tile needs.
uniform int firstColumn;
uniform float columnSpan;
uniform float sliceKnee;
uniform float sliceGrowth;

float sliceDistance(float slice) {
    return sliceKnee * (exp2(slice * sliceGrowth) - 1.0);
}

// A number that grows with the bearing from the heading. In a narrow view it is the tangent, so columns are those of
// the screen. In a wide one it runs round a diamond from -2 to 2, which needs no arc tangent.
float columnCoordinate(vec2 direction) {
    float across = dot(direction, vec2(bearing.y, -bearing.x));
    float ahead = dot(direction, bearing);
    float u = across / max(abs(ahead) + (wide ? abs(across) : 0.0), 1e-20);
    return ahead >= 0.0 ? u : (across < 0.0 ? -2.0 : 2.0) - u;
}

int columnOf(vec2 direction) {
    return int(clamp((columnCoordinate(direction) / columnSpan * 0.5 + 0.5) * columnCount, 0.0, columnCount - 1.0))
        - firstColumn;
}

vec2 columnDirection(float column) {
    float u = ((column + float(firstColumn)) / columnCount * 2.0 - 1.0) * columnSpan;
    float across = wide ? 2.0 * clamp(u, -1.0, 1.0) - u : u;
    float ahead = wide ? 1.0 - abs(u) : 1.0;
    return normalize(across * vec2(bearing.y, -bearing.x) + ahead * bearing);
}
