// The sky of the `map` style, into which its ground and trees fade.

const vec3 SKY = vec3(0.80, 0.90, 0.98);
