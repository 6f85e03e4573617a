// Painting from the back leaves each pixel with the nearest span that covers it, so a pixel looks for that span from
// the front. Twin of paint_mars in viewer/worlds/plasma/painter.py.

#include "render/views/classic/mars.glsl"
#include "render/views/classic/mars_screen.glsl"

uniform sampler2D lines;
uniform sampler2D crests;

out vec4 colour;

void main() {
    int x = int(gl_FragCoord.x);
    float y = screenSize.y - gl_FragCoord.y;
    int group = 0;
    while (group < LINES / GROUP - 1 && texelFetch(crests, ivec2(x, group), 0).x > y) group++;
    int line = max(group * GROUP, 1);
    while (line < LINES - 1 && texelFetch(lines, ivec2(x, line), 0).x > y) line++;

    vec2 top = texelFetch(lines, ivec2(x, line), 0).xy, bottom = texelFetch(lines, ivec2(x, line - 1), 0).xy;
    float gouraud = mix(top.y, bottom.y, clamp((y - top.x) / max(bottom.x - top.x, 1e-6), 0.0, 1.0));
    colour = paletteColour(top.x > y ? marsSky(vec3(columnDirection(), (horizon - y) / focal)) : gouraud);
}
