// Rock, gravel and timber in the light of the walker's lamp, of lanterns and of shafts.

#include "render/shading/atmosphere.glsl"
#include "render/views/mine/plan.glsl"
#include "render/props/finishes.glsl"

uniform sampler2D groundNoise;
uniform vec2 patternShift;
uniform vec3 lampDirection;

in vec3 place;
in vec3 normal;
in vec4 lighting;
in vec3 toLights;
flat in vec4 paint;
flat in vec3 hole;
out vec4 colour;

const vec3 LAMP = vec3(1.0, 0.84, 0.62);

void main() {
    int finish = int(paint.w);
    vec3 position = place - eye, n = normalize(normal), along = abs(n);
    vec3 facet = normalize(cross(dFdx(place), dFdy(place)));
    mat2x3 plane = along.z > max(along.x, along.y) ? mat2x3(1, 0, 0, 0, 1, 0)
                 : along.x > along.y ? mat2x3(0, 1, 0, 0, 0, 1) : mat2x3(1, 0, 0, 0, 0, 1);
    float range = length(position), facing = abs(dot(facet, position)) / range;
    float blur = log2(range * frame.detailAngle * frame.spacing * 512.0 / sqrt(facing + 0.02));
    vec2 at = (place + vec3(patternShift, 0.0)) * plane;
    vec4 broad = 2.0 * textureLod(groundNoise, at / 16.0, max(blur - 4.0, 0.0)) - 1.0;
    vec4 fine = 2.0 * textureLod(groundNoise, at / 4.0, max(blur - 2.0, 0.0)) - 1.0;
#if QUALITY > QUALITY_LOW
    fine += 0.7 * (2.0 * textureLod(groundNoise, at, max(blur, 0.0)) - 1.0);
#endif
    if (finish == ROOF && distance(place.xy, hole.xy) < hole.z) discard;

    bool gravel = finish == TURF, hewn = finish == WALL || finish == ROOF;
    float puddle = gravel ? smoothstep(0.26, 0.34, broad.x + 0.12 * fine.y) : 0.0;
    vec2 bump = (hewn ? 0.75 * broad.zw + 0.55 * fine.zw : (gravel ? 0.3 : 0.15) * fine.zw) * (1.0 - 0.9 * puddle);
    n = normalize(mix(n, facet, hewn ? 0.6 : 0.0) - plane * bump);
    float bed = 2.3 * place.z + 2.5 * broad.x, strata = hewn ? sin(bed) + 0.6 * sin(2.9 * bed) : 0.0;
    vec3 albedo = paint.rgb * max(1.0 + 0.45 * (broad.y + fine.y), 0.2) * (1.0 + strata * vec3(0.16, 0.09, 0.01));
    float ore = hewn ? smoothstep(0.93, 1.0, sin(0.8 * bed + 1.0) + 0.25 * fine.x - 0.08) : 0.0;
    albedo = mix(albedo, vec3(0.13, 0.22, 0.19), 0.5 * ore) * (1.0 - 0.55 * puddle);

    // The lamp is carried a little below the eye, so that it picks out the relief.
    vec3 toEye = -position / range, toLamp = normalize(vec3(0.0, 0.0, -0.3) - position);
    float cone = 0.22 + smoothstep(0.72, 0.97, -dot(toEye, lampDirection));
    vec3 lamp = LAMP * cone * 130.0 / (50.0 + range * range);
    vec3 toLight = toLights / (length(toLights) + 1e-4), mirrored = reflect(-toEye, n);
    float beam = (1.0 - smoothstep(1.0, 2.6, distance(place.xy, hole.xy))) * min(hole.z, 1.0) * (0.3 + max(n.z, 0.0));
    vec3 light = lamp * (0.08 + max(dot(n, toLamp), 0.0)) + lighting.rgb * (0.14 + max(dot(n, toLight), 0.0));
    light = albedo * (light + 4.5 * beam * daylight() + vec3(0.03, 0.04, 0.06)) * lighting.a;
    float gloss = 0.035 + 0.12 * ore + 0.3 * puddle;
    light += gloss * (lamp * exp2(16.0 * (dot(mirrored, toLamp) - 1.0))
                      + lighting.rgb * exp2(40.0 * (dot(mirrored, toLight) - 1.0)));
    if (finish == GLOWING) light = 5.0 * paint.rgb * (place.z > 10.0 ? daylight() : vec3(1.0));
    vec3 dust = vec3(0.006, 0.007, 0.01) * min(range / 30.0, 1.0);
    colour = toScreen((light + dust) * throughDust(range), gl_FragCoord.xy);
}
