// A mark, from the distance to its shape.

#include "render/views/map/inks.glsl"

uniform vec4 tile;

flat in ivec2 kind;
flat in vec4 place;
flat in vec3 style;

out vec4 result;

float toSegment(vec2 p, vec2 start, vec2 run) {
    p -= start;
    return length(p - run * clamp(dot(p, run) / max(dot(run, run), 1e-12), 0.0, 1.0));
}

// A notched arrowhead in the unit circle, pointing along y. Negative inside.
float toArrow(vec2 p) {
    p.x = abs(p.x);
    return max(dot(p - vec2(0.0, 1.0), vec2(0.9435, 0.3315)), dot(p - vec2(0.0, -0.42), vec2(-0.5215, -0.8533)));
}

void main() {
    vec2 p = gl_FragCoord.xy + tile.xy - place.xy, extent = place.zw;
    float size = style.x;
    int shape = kind.x;

    // Lines, vees and crosses are all one segment, mirrored or not.
    vec2 mirrored = p, start = vec2(0.0), run = extent;
    if (shape == SHAPE_VEE) {
        mirrored.x = abs(p.x);
        start = vec2(0.0, -0.9 * size);
        run = vec2(0.7, 1.6) * size;
    } else if (shape == SHAPE_CROSS) {
        mirrored = abs(p);
        run = vec2(0.7 * size);
    }
    float away = toSegment(mirrored, start, run);
    if (shape == SHAPE_DOT) away -= size;
    if (shape == SHAPE_RING) away = abs(away - size);
    if (shape == SHAPE_ARROW) away = size * toArrow(vec2(p.x * extent.y - p.y * extent.x, dot(p, extent)) / size);
    float cover = clamp(style.y + 0.5 - away, 0.0, 1.0);

    if (shape == SHAPE_BOX || shape == SHAPE_TINTS) {
        vec2 overlap = max(min(p + 0.5, extent) - max(p - 0.5, -extent), 0.0);
        cover = overlap.x * overlap.y;
    }
    vec3 colour = shape == SHAPE_TINTS ? layerTint(0.5 + 0.5 * p.x / extent.x) : inkColour(kind.y);
    result = vec4(colour, cover * style.z);
}
