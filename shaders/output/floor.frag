// The benchmark's baseline F: the least that a full-screen pass can do.

in vec2 screen;
out vec4 colour;

void main() {
    colour = vec4(screen * 0.5 + 0.5, 0.0, 1.0);
}
