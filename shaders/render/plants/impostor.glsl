// The sheet of impostors: a row for each kind of tree and a column for each elevation. Twin of impostors.py.

#include "worlds/plants.glsl"

uniform sampler2D impostorOutlines;  // Half the width, the bottom, the top, and the taper.

const ivec2 IMPOSTOR_GRID = ivec2(12, PLANT_KINDS);
const float LOWEST_VIEW = radians(-42.0);
const float VIEW_STEP = radians(12.0);
