// A vertex of a piece of mine. Rock is moved by a function of its place alone, so neighbouring pieces still meet.

#include "render/views/mine/plan.glsl"

in vec3 vertex;
in vec3 vertexNormal;
in vec3 vertexColour;
in vec2 traits;  // The finish, and whether this is rock.
in vec4 stance;  // The middle of the cell, then the cosine and sine of the turn.

uniform sampler2D groundNoise;
uniform vec2 patternShift;

out vec3 place;
out vec3 normal;
out vec4 lighting;  // From lanterns and shafts, then how open the place is to scattered light.
out vec3 toLights;
flat out vec4 paint;  // The albedo, and the finish.
flat out vec3 hole;   // The middle of the cell, and the radius of the shaft's mouth in its roof.

const float WALL_HEIGHT = 5.0;

// Up to 8 m. Only the four nearest cells can be closer than that.
float distanceToRock(vec2 at) {
    ivec2 first = ivec2(floor(at / CELL));
    float nearest = 8.0;
    for (int i = 0; i < 4; i++) {
        ivec2 cell = first + ivec2(i & 1, i >> 1);
        nearest = min(nearest, length(max(abs(at - CELL * vec2(cell)) - 8.0, 0.0)) + 8.0 * cellAt(cell).r);
    }
    return nearest;
}

// Walls move less than a walker's clearance, and the floor hardly at all except where it banks up against them.
vec3 roughened(vec3 at, float room) {
    vec2 skewed = at.xy + patternShift + at.z * vec2(0.83, -0.61);
    vec3 lumps = 2.0 * vec3(textureLod(groundNoise, skewed / 32.0, 2.5).xy,
                            textureLod(groundNoise, skewed.yx / 32.0, 2.5).x) - 1.0;
    float up = at.z / WALL_HEIGHT, vault = 1.0 - (1.0 - room / 8.0) * (1.0 - room / 8.0);
    at.xy += clamp(1.1 * lumps.xz, -0.6, 0.6) * (1.0 - vault);
    at.z += up * (2.9 * vault + (0.5 + 0.7 * vault) * lumps.y)
        + (1.0 - up) * (0.1 * lumps.y + 0.3 * max(1.0 - room / 1.3, 0.0));
    return at;
}

// The lights of the four nearest cells. Each fades out by the next cell's middle, where it leaves the four.
void gatherLights() {
    ivec2 first = ivec2(floor(place.xy / CELL)), own = ivec2(round(stance.xy / CELL));
    lighting.rgb = toLights = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 cell = first + ivec2(i & 1, i >> 1);
        vec3 kind = cellAt(cell);
        vec3 toLight = vec3(CELL * vec2(cell), kind.g > 0.0 ? max(2.5, place.z + 0.5) : LANTERN_HEIGHT) - place;
        float reached = max(1.0 - dot(toLight.xy, toLight.xy) / (CELL * CELL), 0.0);
        reached *= reached * max(cellAt(ivec2(cell.x, own.y)).r, cellAt(ivec2(own.x, cell.y)).r);
        vec3 light = (46.0 * kind.g * daylight() + 85.0 * kind.b * LANTERN) * reached / (14.0 + dot(toLight, toLight));
        lighting.rgb += light;
        toLights += light.g * toLight / (length(toLight) + 0.5);
    }
}

void show() {
    mat3 turn = mat3(stance.zw, 0.0, -stance.w, stance.z, 0.0, 0.0, 0.0, 1.0);
    vec3 plain = turn * vertex + vec3(stance.xy, 0.0);
    float room = distanceToRock(plain.xy), edge = min(plain.z, abs(WALL_HEIGHT - plain.z));
    place = mix(plain, roughened(plain, room), traits.y);
    normal = turn * vertexNormal;
    gatherLights();
    lighting.a = mix(1.0, clamp(0.4 + 0.3 * (room + edge), 0.4, 1.0), traits.y);
    paint = vec4(vertexColour, traits.x);
    hole = vec3(stance.xy, 2.1 * cellAt(ivec2(round(stance.xy / CELL))).g);
    gl_Position = frame.viewProjection * vec4(place - eye, 1.0);
}

void main() {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    // Pieces behind the camera are left out.
    float ahead = (frame.viewProjection * vec4(vec3(stance.xy, 4.0) - eye, 1.0)).w;
    if (ahead > -24.0) show();
}
