// The cells round the camera. Places are measured from the floor in the middle of the camera's cell.

#include "render/frame.glsl"

uniform sampler2D plan;  // Whether a cell is open, has a shaft, and has a lantern.
uniform vec3 eye;

const float CELL = 16.0;
const int SIGHT = 5;
const vec3 LANTERN = vec3(1.0, 0.52, 0.18);
const float LANTERN_HEIGHT = 3.2;

vec3 cellAt(ivec2 cell) {
    return texelFetch(plan, clamp(cell + SIGHT + 2, 0, 2 * SIGHT + 4), 0).rgb;
}

// What comes down a shaft. It fails at night.
vec3 daylight() {
    return 1.5 * frame.ambientColour + 0.13 * frame.sunColour;
}

// The share of a light that crosses the dusty air. None does from beyond the cells that are drawn.
float throughDust(float range) {
    float share = min(range / (CELL * float(SIGHT)), 1.0);
    return 1.0 - share * share;
}
