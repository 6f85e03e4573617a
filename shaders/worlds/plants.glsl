// The kinds of plant, and a stone. viewer/render/plants/shapes.py makes their shapes, in this order.
//
// The shader of a world's `plants` chooses among them, and may use the world's own GLSL. `dice` are three random
// shares. It defines:
//
//   int worldTree(Point p, int rank, vec3 dice)   Rank 2 is a place in every 4 m cell; 3 and more, in every 8 m cell.
//   int worldHerb(Point p, vec3 dice)             There is a place in every square metre.

const int NO_PLANT = -1;
const int SPRUCE = 0, PINE = 1, OAK = 2, BEECH = 3, BIRCH = 4, YOUNG_FIR = 5, HAZEL = 6, BUSH = 7, BOULDER = 8;
const int PLANT_KINDS = 9;
const int FERN = 0, GRASS = 1, HEATHER = 2, FLOWERS = 3;
