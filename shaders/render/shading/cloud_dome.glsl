// The shallow dome on which the clouds lie. It stays above the camera, and their pattern slides over it.

const float DOME_HEIGHT = 0.085;  // In repeats of the pattern.
const float DOME_SAG = 0.12;      // A flat layer would have none, and would never reach the horizon.
const float LOWEST_CLOUDS = 0.015;

// How far across the cloud texture a direction is from overhead, at the clouds' base.
vec2 cloudReach(vec3 direction) {
    return DOME_HEIGHT * direction.xy / (max(direction.z, 0.0) + DOME_SAG);
}

// The direction in which the clouds now in this one lay before the pattern drifted. It inverts cloudReach.
vec3 beforeDrift(vec3 direction, vec2 drift) {
    vec2 across = (cloudReach(direction) + drift) / DOME_HEIGHT;
    float squared = dot(across, across);
    float z = (sqrt(1.0 + squared * (1.0 - DOME_SAG * DOME_SAG)) - DOME_SAG * squared) / (1.0 + squared);
    return direction.z > LOWEST_CLOUDS ? vec3(across * (z + DOME_SAG), z) : direction;
}
