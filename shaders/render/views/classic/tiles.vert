// A corner of one of Lander's tiles. viewer/render/views/classic/patch.py chooses the tiles and the projection.

#include WORLD
#include "render/views/classic/tile_colour.glsl"

in ivec3 tile;  // Its south-west corner, and its row.

uniform vec4 projection[3];
uniform vec2 patchCentre;
uniform float baseHeight;
uniform float stretch;
uniform int seaAltitude;

flat out vec3 paint;

int altitudeAt(ivec2 corner) {
    return min(seaBedAltitude(uvec2(corner) << 24), seaAltitude);
}

void main() {
    paint = archimedesRgb(tileColour(altitudeAt(tile.xy + ivec2(1, 0)), altitudeAt(tile.xy), tile.z, seaAltitude));
    ivec2 corner = tile.xy + ivec2(gl_VertexID & 1, gl_VertexID >> 1);
    float height = float(LANDER_MID_ALTITUDE - altitudeAt(corner)) / float(LANDER_TILE) * stretch;
    vec4 position = vec4(vec2(corner) - patchCentre, height - baseHeight, 1.0);
    gl_Position = vec4(dot(projection[0], position), dot(projection[1], position), 0.0, dot(projection[2], position));
}
