// The node that a fragment of rects.vert stands for.

flat in ivec2 nodeOffset;
flat in int nodeLevel;

ivec2 thisNode() {
    return nodeOffset + ivec2(gl_FragCoord.xy);
}
