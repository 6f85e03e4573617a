// Twin of tests/worlds/meadow.py.

#include "worlds/plain_ground.glsl"

uniform float swell;

float worldHeight(Point p, int level) {
    vec2 waves = sin(radians(360.0) * phaseOf(p, 9));
    return swell * (waves.x + waves.y);
}
