// Fades between two pictures of the viewport's own size.

uniform sampler2D before;
uniform sampler2D after;
uniform float share;

out vec4 colour;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    colour = vec4(mix(texelFetch(before, pixel, 0).rgb, texelFetch(after, pixel, 0).rgb, share), 1.0);
}
