// How far up the screen each group of lines reaches, so that a pixel above that can pass over the group.

uniform sampler2D lines;

out float crest;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * ivec2(1, GROUP);
    crest = 1e30;
    for (int i = 0; i < GROUP; i++) crest = min(crest, texelFetch(lines, first + ivec2(0, i), 0).x);
}
