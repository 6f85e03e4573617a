// How this frame's samples lie over the picture. Positions here are in pixels.

uniform sampler2D samples;
uniform vec2 jitter;  // Where each sample lies in its cell.
uniform float spacing;
uniform ivec2 gridSize;
uniform vec2 pictureSize;
