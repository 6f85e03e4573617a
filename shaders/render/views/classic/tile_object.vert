// A vertex of an object on Lander's patch or, if FLYING, of the ship. CASTING draws its shadow on a plan of the patch.
// viewer/render/views/classic/models.py describes the models.

#include "render/views/classic/tile_ground.glsl"

in vec3 vertex;
in vec3 normal;
in vec3 guns;
in float footing;
in vec2 middle;

uniform ivec2 shadowCorner;
uniform float shadowTiles;
uniform float hover;
uniform vec4 attitude;  // The sine and cosine of the ship's heading, then of its dip.
uniform float sparkPhase;

flat out vec3 paint;

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);
const vec3 LIGHT = vec3(-0.62, -0.3, 0.72);  // High in the west, and a little behind a player who looks north.
const vec2 BRIGHTNESS = vec2(1.0, 3.0);      // Added to every gun: always, and by the cosine to the light.
const vec2 SHADOW_SLANT = vec2(0.4, -0.1);   // For each tile of height. It brings shadows out from under the eaves.

// From south-west to north-east.
vec4 cornerHeights(ivec2 tile) {
    vec4 heights;
    for (int i = 0; i < 4; i++) heights[i] = tileHeight(tile + ivec2(i & 1, i >> 1));
    return heights;
}

// The drawn height within a tile, whose two triangles meet from south-east to north-west.
float groundWithin(vec4 corners, vec2 part) {
    bool isSouthWest = part.x + part.y < 1.0;
    return stretch * (isSouthWest ? corners.x + dot(corners.yz - corners.x, part)
                                  : corners.w + dot(corners.zy - corners.w, 1.0 - part));
}

vec2 diagonal(int i) {
    return vec2(i & 1, i >> 1) * 2.0 - 1.0;
}

#if FLYING

// Turns the ship. Its sparks fall and cool with age, and have their drift in `middle`.
void pose(inout vec3 point, inout vec3 facing, inout vec3 colour) {
    const float FALL = 0.75, NOZZLE = 0.2;
    const vec3 FLAMES[4] = vec3[](vec3(14, 14, 14), vec3(14, 11, 0), vec3(14, 7, 0), vec3(11, 0, 0));
    if (facing == vec3(0.0)) {
        float age = fract(sparkPhase + footing);
        point += vec3(middle, -FALL) * (NOZZLE + age);
        colour = FLAMES[min(int(4.0 * age), 3)];
    }
    mat3 axes = mat3(attitude.y, -attitude.x, 0.0, attitude.xy * attitude.w, -attitude.z,
                     attitude.xy * attitude.z, attitude.w);
    point = axes * point;
    facing = axes * facing;
}

// It keeps clear of the highest ground beneath its wings.
bool place(out vec2 anchor, out float height) {
    const float HALF_SPAN = 0.5;
    anchor = patchCentre;
    height = -1e30;
    for (int i = 0; i < 4; i++) {
        vec2 below = patchCentre + HALF_SPAN * diagonal(i);
        height = max(height, groundWithin(cornerHeights(ivec2(floor(below))), fract(below)));
    }
    height += hover;
    return true;
}

#else

// It stands level on the highest ground within its footing, and its lowest vertices reach down to the slope.
// Returns false on a tile that touches the sea, the launchpad or a hole in a map.
bool place(out vec2 anchor, out float height) {
    vec4 corners = cornerHeights(ivec2(floor(middle)));
    bool stands = true;
    anchor = middle;
    height = -1e30;
    for (int i = 0; i < 4; i++) {
        int ground = worldGround(tilePoint(middle + 0.5 * diagonal(i)), corners[i] * spacingOf(tileLevel));
        stands = stands && corners[i] > tileSeaHeight() && ground != GROUND_LAUNCHPAD && ground != GROUND_MISSING;
        height = max(height, groundWithin(corners, 0.5 + footing * diagonal(i)));
    }
    if (vertex.z <= 0.0) height = min(height, groundWithin(corners, 0.5 + vertex.xy));
    return stands;
}

#endif

void main() {
    vec2 anchor;
    float height;
    bool isThere = place(anchor, height);
    vec3 point = vertex, facing = normal, colour = guns;
#if FLYING
    pose(point, facing, colour);
#endif
#if CASTING
    vec2 onPlan = (anchor - vec2(shadowCorner) + point.xy + SHADOW_SLANT * point.z) / shadowTiles;
    gl_Position = isThere ? vec4(2.0 * onPlan - 1.0, 0.0, 1.0) : NOWHERE;
    paint = vec3(1.0);
#else
    gl_Position = isThere ? projectOnPatch(anchor - patchCentre + point.xy, height + point.z) : NOWHERE;
    int brightness = int(floor(BRIGHTNESS.x + BRIGHTNESS.y * dot(facing, LIGHT) + 0.5));
    paint = archimedesRgb(archimedesCode(clamp(ivec3(colour) + brightness, 0, 15)));
#endif
}
