// The map's colour at each node, and in alpha how much of the node is path.

#include WORLD
#include "render/heights/heights.glsl"
#include "render/views/map_colours.glsl"
#include "render/heights/node.glsl"

uniform ivec2 anchor;

out vec4 cover;

void main() {
    Point p = nodePoint(thisNode(), nodeLevel, anchor);
    float height = texelFetch(heightClipmap, clipmapTexel(heightLayout, nodeLevel, thisNode()), 0).r;
    cover = vec4(mapColour(worldGround(p, height)), 0.0);
#ifdef WORLD_HAS_PATHS
    cover.a = worldPath(p, nodeLevel);
#endif
}
