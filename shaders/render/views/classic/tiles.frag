// A tile is one flat colour, and another in shadow.

flat in vec3 paint;
out vec4 colour;

#if SHADOWS
uniform sampler2D shadows;

flat in vec3 shadedPaint;
in vec2 onPlan;
#endif

void main() {
    colour = vec4(paint, 1.0);
#if SHADOWS
    if (textureLod(shadows, onPlan, 0.0).r > 0.5) colour.rgb = shadedPaint;
#endif
}
