// A face of an object is one flat colour.

flat in vec3 paint;
out vec4 colour;

void main() {
    colour = vec4(paint, 1.0);
}
