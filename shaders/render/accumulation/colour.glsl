// Luma and chroma as in BT.601, with the chroma centred on the byte 128.

const vec3 LUMA = vec3(0.299, 0.587, 0.114);
const vec2 CHROMA_SPAN = vec2(1.772, 1.402);
const float GREY = 128.0 / 255.0;

float lumaOf(vec3 colour) {
    return dot(colour, LUMA);
}

vec2 chromaOf(vec3 colour) {
    return (colour.br - lumaOf(colour)) / CHROMA_SPAN + GREY;
}

vec3 colourOf(float luma, vec2 chroma) {
    vec2 excess = (chroma - GREY) * CHROMA_SPAN;
    return luma + vec3(excess.y, -dot(excess, LUMA.br) / LUMA.g, excess.x);
}
