// The sheet of impostors: a row for each kind of tree and a column for each elevation. Twin of impostors.py.

uniform sampler2D impostorOutlines;  // Half the width, the bottom, the top, and the taper.

const ivec2 IMPOSTOR_GRID = ivec2(12, 7);
const float LOWEST_VIEW = radians(-42.0);
const float VIEW_STEP = radians(12.0);
