// The palette and sky of Clarke's Mars, over the mesh renderer's ground.

#include "render/views/classic/mars.glsl"
#include "render/views/classic/sight.glsl"

in vec2 screen;
out vec4 colour;

void main() {
    Sight sight = sightThrough(screen);
    vec2 position = sight.position.xy;
    colour = paletteColour(sight.sky ? marsSky(sight.ray) : marsGround(position, length(position), sight.sea));
}
