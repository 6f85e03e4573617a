// The rectangle round a mark. Mark in viewer/render/views/map/marks.py describes the attributes.

in vec2 markKind;   // Shape and ink.
in vec4 markPlace;  // Position and extent.
in vec3 markStyle;  // Size, spread and opacity.

uniform vec4 tile;
uniform vec2 origin;
uniform float scale;
uniform float weight;

flat out ivec2 kind;
flat out vec4 place;  // In pixels of the whole picture, so that every tile rounds alike.
flat out vec3 style;

void main() {
    kind = ivec2(markKind);
    place = vec4(origin + markPlace.xy * scale, markPlace.zw * scale);
    style = vec3(markStyle.xy * weight, markStyle.z);

    vec2 extent = kind.x == SHAPE_LINE ? 0.5 * place.zw : place.zw;
    vec2 centre = place.xy + (kind.x == SHAPE_LINE ? extent : vec2(0.0));
    vec2 side = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
    vec2 corner = centre + side * (abs(extent) + style.x + style.y + 1.5);
    gl_Position = vec4(clamp((corner - tile.xy) / tile.zw, 0.0, 1.0) * 2.0 - 1.0, 0.0, 1.0);
}
