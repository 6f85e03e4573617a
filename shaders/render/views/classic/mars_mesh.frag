// The palette and sky of Clarke's Mars, over the ground that either renderer found.

#include "render/views/classic/mars.glsl"
#include "render/views/classic/relief.glsl"
#include "render/views/classic/sight.glsl"

in vec2 screen;
out vec4 colour;

void main() {
    Sight sight = sightThrough(screen);
    vec2 position = sight.position.xy;
#if BYTE_MAP
    float ground = marsGround(position, length(position), sight.sea);
#else
    float fall = -reliefAt(position, reliefLevel(position, dither()) + 1).x;  // His sun is in the east.
    float ground = marsShade(position, 0.5 + 0.5 * fall / (1.0 + abs(fall)), sight.sea);
#endif
    colour = paletteColour(sight.sky ? marsSky(sight.ray) : ground);
}
