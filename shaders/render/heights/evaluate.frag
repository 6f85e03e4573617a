// Evaluates a world into the height cache.

#include "render/heights/node.glsl"
#include WORLD

uniform ivec2 anchor;
uniform int usualShift;

layout(location = 0) out float height;
layout(location = 1) out vec4 cover;

void main() {
    Point p = nodePoint(thisNode(), nodeLevel, anchor);
    height = worldHeight(p, nodeLevel);
    cover = worldCover(p, height, nodeLevel, float(nodeLevel + usualShift));
}
