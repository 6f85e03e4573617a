// Blue below the threshold and green above it (harveynick, 2010). A few shades of green let the shape show.

#include "render/views/classic/relief.glsl"
#include "render/views/classic/sight.glsl"

in vec2 screen;
out vec4 colour;

const vec3 BLUE = vec3(0.0, 0.0, 1.0);
const vec3 SKY = vec3(0.0);
const float SHADES = 12.0;

void main() {
    Sight sight = sightThrough(screen);
    int level = reliefLevel(sight.position.xy, dither()) + 1;  // One coarser, so that its triangles can be seen.
    float altitude = clamp((sight.position.z + frame.eyeAltitude - frame.seaLevel) / frame.relief, 0.0, 1.0);
    float light = clamp(0.2 + 0.55 * sunCosine(reliefAt(sight.position.xy, level).xy) + 0.4 * altitude, 0.0, 1.0);
    vec3 green = vec3(0.0, mix(0.25, 1.0, floor(light * SHADES + 0.5) / SHADES), 0.0);
    colour = fadeInto(SKY, sight.sea ? BLUE : green, sight);
}
