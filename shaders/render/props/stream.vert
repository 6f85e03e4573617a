// A corner of the box round a piece of stream.

#define CASTING 0
#include "render/objects.glsl"

in vec3 start;
in vec3 end;
in vec4 flow;

uniform ivec2 propOrigin;
uniform float propRange;

out vec3 toCorner;
flat out vec4 ends;
flat out vec4 flows;
flat out vec2 fall;  // The slope of the bed, and how far the stream has faded with distance.

const float BANK = 1.6;

void main() {
    vec3 a = fromOrigin(propOrigin, start.xy, start.z), b = fromOrigin(propOrigin, end.xy, end.z);
    vec3 side = vec3(ivec3(gl_VertexID, gl_VertexID >> 1, gl_VertexID >> 2) & 1) * 2.0 - 1.0;
    vec2 along = normalize(end.xy - start.xy);
    float range = length(a), slope = (start.z - end.z) / distance(start.xy, end.xy);
    // Coarse ground lies further from the true height, and so do the banks of a steep stream.
    float depth = (1.0 + 0.006 * range + BANK * slope) * frame.exaggeration;
    toCorner = (side.x > 0.0 ? b : a)
        + vec3(BANK * (0.6 * side.x * along + side.y * vec2(-along.y, along.x)), depth * side.z);
    gl_Position = range < propRange && !behindHill(a + vec3(0.0, 0.0, depth), 6.0) ? project(toCorner) : NOWHERE;
    ends = vec4(a.xy, b.xy);
    flows = flow;
    fall = vec2(slope, min(4.0 - 4.0 * range / propRange, 1.0));
}
