// Twin of Finish in viewer/render/props/modelling.py.

const int PLAIN = 0, STONE = 1, TURF = 2, WATER = 3, WALL = 4, ROOF = 5, GLOWING = 6;
