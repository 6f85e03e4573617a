// Oaks, with flowers between them.

int worldTree(Point p, int rank, vec3 dice) {
    return rank > 3 && dice.x < 0.5 ? OAK : NO_PLANT;
}

int worldHerb(Point p, vec3 dice) {
    return FLOWERS;
}
