// Tim Clarke's wrapping 8-bit map, with a cubic through its cells.
// Twin of Plasma.heights in viewer/worlds/plasma/__init__.py.

#include "worlds/plain_ground.glsl"

uniform sampler2D plasmaRows;  // A texel holds the cells at u - 1, u, u + 1 and u + 2.
uniform int plasmaMask;
uniform float plasmaStep;

// Catmull and Rom, 1974.
vec4 splineWeights(float t) {
    return 0.5 * vec4(t * ((2.0 - t) * t - 1.0), t * t * (3.0 * t - 5.0) + 2.0,
                      t * ((4.0 - 3.0 * t) * t + 1.0), (t - 1.0) * t * t);
}

float worldHeight(Point p, int level) {
    vec4 across = splineWeights(p.fraction.x);
    vec4 rows;
    for (int j = 0; j < 4; j++) {
        vec4 cells = floor(texelFetch(plasmaRows, (p.cell + ivec2(0, j - 1)) & plasmaMask, 0) * 255.0 + 0.5);
        rows[j] = dot(across, cells);
    }
    return dot(splineWeights(p.fraction.y), rows) * plasmaStep;
}
