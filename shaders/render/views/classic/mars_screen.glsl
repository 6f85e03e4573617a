// Clarke's upright screen. Its y runs downwards, and pitch only moves the horizon.

uniform vec2 bearing;  // The heading, as (east, north).
uniform vec2 screenSize;
uniform float focal;
uniform float horizon;

// The way over the map that this column of pixels looks, of length 1 along the heading.
vec2 columnDirection() {
    return bearing + (gl_FragCoord.x - 0.5 * screenSize.x) / focal * vec2(bearing.y, -bearing.x);
}
