// The colours of an orienteering map, in sRGB. White is forest that can be run through, green is forest that cannot,
// and yellow is open land.

const vec3 MAP_BLUE = vec3(0.0, 0.58, 0.85);
const vec3 MAP_BROWN = vec3(0.76, 0.38, 0.09);
const vec3 MAP_BLACK = vec3(0.10, 0.10, 0.11);
const vec3 MAP_PURPLE = vec3(0.78, 0.10, 0.62);

vec3 mapColour(int ground) {
    vec3 colour = vec3(255, 255, 255);  // GROUND_WOOD
    if (ground == GROUND_SEA || ground == GROUND_LAKE) colour = vec3(128, 208, 244);
    if (ground == GROUND_SAND) colour = vec3(255, 238, 190);
    if (ground == GROUND_GRASS) colour = vec3(255, 200, 84);
    if (ground == GROUND_ROCK) colour = vec3(190, 190, 190);
    if (ground == GROUND_SNOW) colour = vec3(226, 238, 250);
    if (ground == GROUND_LAUNCHPAD) colour = vec3(150, 150, 154);
    if (ground == GROUND_THICKET) colour = vec3(122, 206, 118);
    if (ground == GROUND_MOOR) colour = vec3(255, 229, 168);
    if (ground == GROUND_TOWN) colour = vec3(190, 192, 96);
    if (ground == GROUND_QUARRY) colour = vec3(204, 204, 206);
    if (ground == GROUND_MUD) colour = vec3(218, 194, 168);
    if (ground == GROUND_MISSING) colour = vec3(236, 234, 230);
    return colour / 255.0;
}
