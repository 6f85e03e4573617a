// A vertex of a plant's mesh. Twin of viewer/render/plants/shapes.py.

uniform sampler2D plantShapes;

struct PlantVertex {
    vec3 position;
    vec3 normal;
    vec3 axis;
    vec2 corner;
    vec2 uv;
    float shade;
};

PlantVertex plantVertex(int kind) {
    vec4 rows[4];
    for (int i = 0; i < 4; i++) rows[i] = texelFetch(plantShapes, ivec2(gl_VertexID, 4 * kind + i), 0);
    return PlantVertex(rows[0].xyz, rows[1].xyz, rows[2].xyz, vec2(rows[1].w, rows[2].w), rows[3].xy, rows[0].w);
}

// Turns a card or limb to the eye. Returns the way from `position` to the corner, and rounds the normal toward it.
vec3 faceEye(inout PlantVertex vertex, vec3 toEye) {
    vec3 across = normalize(cross(vertex.axis, toEye) + 1e-5);
    vec3 offset = across * vertex.corner.x + cross(toEye, across) * vertex.corner.y;
    vertex.normal = normalize(vertex.normal + 0.55 * offset / (length(offset) + 1e-4));
    return offset;
}
