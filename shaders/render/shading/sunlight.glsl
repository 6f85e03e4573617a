// How much of the sun shows above the skyline.

#include "render/frame.glsl"

uniform sampler2D horizonClipmap;  // The sine of the skyline's elevation toward the sun, and the enclosure.
uniform vec4 horizonLayout;

float sunAbove(float skyline) {
    return smoothstep(-0.03, 0.03, frame.sunDirection.z - skyline);
}
