// A vertex of a patch. Toward the edge of its ring its height becomes that of the next level's triangles, so nothing
// slides, pops or cracks. viewer/render/visibility/patches.py chooses the patches.

#include "render/frame.glsl"
#include WORLD

in vec2 node;          // 0 to 8.
in vec3 placing;          // The patch's corner, from the camera's cell, and its spacing.
in vec2 morphRange;
in vec2 sourceLevels;  // The detail of this level's heights, and of the next level's.

uniform float lodAltitude;

out float ahead;
#if WIREFRAME
out vec2 gridPosition;
#endif

void main() {
    float spacing = placing.z;
    vec2 corner = placing.xy + node * spacing;
    float range = length(vec3(corner - frame.eyeFraction, lodAltitude));
    float morph = clamp((range - morphRange.x) / (morphRange.y - morphRange.x), 0.0, 1.0);

    // The ends of the coarser edge that this vertex lies on. They coincide if it is a coarse vertex itself.
    vec2 odd = mod(node, 2.0) * spacing;
    // On a patch's border, a vertex that has finished morphing joins its neighbour and leaves no T-junction.
    vec2 fromMiddle = abs(node - 4.0);
    if (morph == 1.0 && max(fromMiddle.x, fromMiddle.y) == 4.0) {
        corner -= odd;
        odd = vec2(0.0);
    }

    // One call in a loop, so that both sides of a seam round alike, and most vertices evaluate the world only once.
    float height = 0.0;
    int last = morph > 0.0 ? 2 : 0;
    for (int i = morph == 1.0 ? 1 : 0; i <= last; i++) {
        vec2 position = corner + (i == 0 ? 0.0 : float(2 * i - 3)) * odd;
        float weight = i == 0 ? 1.0 - morph : 0.5 * morph;
        height += weight * worldHeight(pointFrom(frame.eyeCell, position),
                                       int(i == 0 ? sourceLevels.x : sourceLevels.y));
    }

    vec3 position = vec3(corner - frame.eyeFraction, height * frame.exaggeration - frame.eyeAltitude);
    gl_Position = frame.viewProjection * vec4(position, 1.0);
    gl_ClipDistance[0] = frame.reach - length(position.xy);
    ahead = gl_Position.w;
#if WIREFRAME
    gridPosition = (corner - placing.xy) / spacing;
    gl_Position.z -= 0.04 * frame.nearPlane;  // Two per cent nearer, to show over the voxel renderer's ground too.
#endif
}
