// Where positions are measured from: the camera or, when CASTING shadows, the middle of the shadow map.

#include "render/frame.glsl"
#include "render/shading/shadow_map.glsl"

#if CASTING
uniform ivec2 originCell;
uniform float originAltitude;
uniform float floodLevel;
const vec2 originFraction = vec2(0.0);

vec4 project(vec3 position) {
    return vec4(2.0 * shadowCoordinates(position) - 1.0, 1.0);
}
#else
#define originCell frame.eyeCell
#define originFraction frame.eyeFraction
#define originAltitude frame.eyeAltitude
#define floodLevel (frame.seaLevel / frame.exaggeration)

vec4 project(vec3 position) {
    return frame.viewProjection * vec4(position, 1.0);
}

uniform sampler2D distances;

bool groundHides(vec3 position, float depth) {
    vec4 seen = project(position);
    vec2 at = 0.5 + 0.5 * seen.xy / max(seen.w, 1e-3);
    float ground = textureLod(distances, at, 0.0).r;
    return ground > 0.0 && ground < seen.w - depth && at == clamp(at, 0.0, 1.0);
}

// Whether a hill hides all that is within `radius` of the line from a point up to `top`. The ground has no overhangs,
// so it is enough that it hides the upper edge.
bool behindHill(vec3 top, float radius) {
    vec3 side = radius * normalize(vec3(-top.y, top.x + 1e-5, 0.0));
    top.z += 0.004 * length(top) + radius * abs(top.z) / (length(top.xy) + frame.metre);
    return groundHides(top - side, 3.0 * radius) && groundHides(top + side, 3.0 * radius);
}
#endif

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

bool beyondGround(vec3 position) {
    return CASTING == 0 && dot(position.xy, position.xy) > frame.reach * frame.reach;
}

// A point of the ground, given from a whole metre.
vec3 fromOrigin(ivec2 cell, vec2 offset, float height) {
    return vec3(vec2(cell - originCell) - originFraction + offset, height * frame.exaggeration - originAltitude);
}
