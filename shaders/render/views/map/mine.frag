// The plan of the mines.

#include "render/views/map/inks.glsl"

uniform sampler2D cells;  // In 255ths: 0 is rock, 1 a gallery and 2 lies under a shaft.
uniform vec2 tileCorner;
uniform vec2 pictureCentre;
uniform vec2 centreCell;  // Where the picture's centre lies in `cells`.
uniform float cellPixels;
uniform float point;

out vec4 result;

int cellAt(ivec2 cell) {
    return int(texelFetch(cells, clamp(cell, ivec2(0), textureSize(cells, 0) - 1), 0).r * 255.0 + 0.5);
}

void main() {
    vec2 pixel = gl_FragCoord.xy + tileCorner;
    vec2 size = vec2(textureSize(cells, 0));
    vec2 position = clamp(centreCell + (pixel - pictureCentre) / cellPixels, vec2(-1.0), size + 1.0);
    ivec2 cell = ivec2(floor(position));
    vec2 fromCentre = position - vec2(cell) - 0.5;
    vec2 toEdge = (0.5 - abs(fromCentre)) * cellPixels;
    ivec2 toward = ivec2(step(0.0, fromCentre)) * 2 - 1;

    // The distance in pixels to the nearest wall: positive in a gallery and negative in the rock.
    int here = cellAt(cell);
    bool open = here > 0;
    float wall = 1e6;
    if ((cellAt(cell + toward) > 0) != open) wall = max(toEdge.x, toEdge.y);
    if ((cellAt(cell + ivec2(toward.x, 0)) > 0) != open) wall = min(wall, toEdge.x);
    if ((cellAt(cell + ivec2(0, toward.y)) > 0) != open) wall = min(wall, toEdge.y);
    wall *= open ? 1.0 : -1.0;

    float near = smoothstep(5.0, 14.0, cellPixels / point);
    float stripe = lineCover((fract((pixel.x - pixel.y) / (6.0 * point)) - 0.5) * 4.24 * point, point);
    vec3 rock = MINE_ROCK - 0.06 * stripe * near;
    vec3 gallery = PAPER - 0.1 * near * lineCover(min(toEdge.x, toEdge.y), point);
    if (here == 2) {
        float ring = lineCover((length(fromCentre) - 0.24) * cellPixels, 0.09 * cellPixels);
        gallery = mix(MINE_SHAFT, PAPER, ring * smoothstep(5.0, 8.0, cellPixels));
    }
    vec3 colour = mix(rock, gallery, clamp(wall + 0.5, 0.0, 1.0));
    float wallWidth = min(0.08 * cellPixels, 2.5 * point);
    colour = mix(colour, MAP_BLACK, lineCover(wall + 0.5 * wallWidth, wallWidth));

    bool surveyed = all(greaterThanEqual(position, vec2(0.0))) && all(lessThan(position, size));
    result = vec4(surveyed ? colour : mapColour(GROUND_MISSING) - 0.07 * stripe, 1.0);
}
