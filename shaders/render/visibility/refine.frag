// Slides each sample along its ray, from the renderer's flat triangles or spans onto the ground itself. So shores and
// textures lie where they should however coarse those were, and stay there as levels of detail change.

#include "render/heights/ground.glsl"

uniform sampler2D distances;
uniform int mostSteps;
uniform float slack;  // How far the renderer's ground may be from the true one, as a share of the distance.

in vec2 screen;
out float distanceAhead;

// `level` has a fraction, by which it has faded into the next.
float gapAt(vec3 position, float level) {
    int finer = int(floor(level));
    float height = groundHeight(position.xy, finer);
#ifndef WORLD_GLSL
    height = mix(height, groundHeight(position.xy, finer + 1), fract(level));
#endif
    return position.z + frame.eyeAltitude - height * frame.exaggeration;
}

// The distance at which a ray meets the ground, sought near a rough one. On smooth ground two steps of the secant
// method do. At a wall that would only creep along, so later steps are bisections, once there is a point on each side.
float groundAlong(vec3 ray, float rough, float level) {
    const float USUAL_CLOSING = 0.35;  // How fast a ray nears the ground, for the first guess.
    const float CLOSE_ENOUGH = 1.0;    // In the finest detail. The last step is taken on trust.

    vec2 limits = rough * vec2(1.0 - slack, 1.0 + slack);
    vec2 other = vec2(rough, gapAt(ray * rough, level));  // (distance, gap), as is `now`.
    vec2 now = vec2(clamp(rough + other.y / USUAL_CLOSING, limits.x, limits.y), 0.0);
    float tolerance = CLOSE_ENOUGH * rough * frame.detailAngle, root;
    vec2 before = other;
    int steps = 0;
    bool goesOn;
    do {
        now.y = gapAt(ray * now.x, level);
        other = now.y * before.y <= 0.0 || now.y * other.y > 0.0 ? before : other;
        bool isBetween = now.y * other.y <= 0.0;
        // How far the root is toward `other`. It is negative if the root lies beyond `now`.
        float share = now.y / (now.y - other.y + (now.y >= other.y ? 1e-20 : -1e-20));
        bool leadsAway = share > 1.0;  // As when the ray only grazes a crest.
        root = leadsAway ? other.x : clamp(mix(now.x, other.x, max(share, -1e3)), limits.x, limits.y);
        goesOn = abs(now.y) > tolerance && !leadsAway && root != now.x && ++steps < mostSteps;
        before = now;
        now.x = isBetween && steps > 1 ? 0.5 * (now.x + other.x) : root;
    } while (goesOn);
    return root;
}

void main() {
    float rough = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
    if (rough == 0.0) discard;
    vec3 ray = rayThrough(screen);
#ifdef WORLD_GLSL
    float level = float(levelAbove(max(2.0 * rough * frame.detailAngle, 1e-9)));
#else
    float fade, level = float(surfaceLevel(ray.xy * rough, fade));
    level += fade;
#endif
    distanceAhead = groundAlong(ray, rough, level);
    gl_FragDepth = depthAhead(max(distanceAhead, frame.nearPlane));
}
