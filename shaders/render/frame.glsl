// What is the same for a whole frame. Frame.block in viewer/render/frame.py writes it.
// Positions are measured from the camera. Heights are exaggerated. Colours are linear.

layout(std140) uniform Frame {
    mat4 viewProjection;
    vec3 rayCentre;      float eyeAltitude;
    vec3 rayRight;       float seaLevel;
    vec3 rayUp;          float exaggeration;
    vec3 sunDirection;   float reach;          // How far out the ground is drawn.
    vec3 sunColour;      float pixelAngle;
    vec3 ambientColour;  float metre;          // In the world's units.
    vec3 zenithColour;   float fogAmount;
    vec3 horizonColour;  float relief;         // How high ordinary summits are above the sea.
    vec3 glowColour;     float cloudCover;
    ivec2 eyeCell;       vec2 eyeFraction;     // The camera as a Point.
    vec2 eyeHigh;        vec2 eyeLow;          // The camera modulo a large power of two, as the sum of two floats.
    vec2 cloudOffset;    vec2 tileCorner;      // In pixels of the whole picture.
    float ripplePhase;   float nearPlane;  float farPlane;  float worldPeriod;
};

// The ray through a point of the screen, of length 1 along the view direction.
vec3 rayThrough(vec2 screen) {
    return rayCentre + screen.x * rayRight + screen.y * rayUp;
}

// The depth buffer's value for a distance ahead.
float depthAhead(float ahead) {
    return farPlane / (farPlane - nearPlane) * (1.0 - nearPlane / ahead);
}

// Where a position lies within a pattern that repeats `frequency` times a unit, which must be a power of two.
// The large part is exact, so this is as precise far from the origin as near it.
vec2 phaseAt(vec2 position, float frequency) {
    return fract(eyeHigh * frequency) + (eyeLow + position) * frequency;
}
