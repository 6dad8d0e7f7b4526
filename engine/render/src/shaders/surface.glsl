// Describes the opaque surface in a pixel, before it is lit, and how the G-buffer stores it.

// The kinds of surface. Those before `PROP` are ground.
const int LAND = 0;
// Land that the sea's waves run up.
const int BEACH = 1;
// Ground that water all but hides. It gets only the simplest lighting.
const int DEEP_BED = 2;
// Rock that a cave shades. Its `occlusion` is the square root of the daylight that reaches it.
const int CAVE = 3;
const int PROP = 4;
// A person, an animal or a vehicle.
const int FIGURE = 5;
// The player's character, which the camera follows.
const int CHARACTER = 6;

// The ranges of the fields of a `Surface` that do not run from 0 to 1.
const float MAX_MOTION = 0.04;
const float MAX_LAMP = 2.5;
const float MAX_RELIEF_M = 10.0;
const float MAX_WATER_M = 0.62;

struct Surface {
    int kind;
    vec3 albedo;
    vec3 normal;

    // For the ground: the fraction of the sky that it sees, a factor on the sunlight, and its glossiness.
    float occlusion;
    float sunlight;
    float gloss;
    // The depth of the water over the ground, which is negative above the water.
    float water_m;
    // How bare and level the ground is, and so how fit for puddles.
    float bareness;

    // For props: how much light passes through, and the brightness of the lamp behind a window.
    float translucency;
    float lamp;
    // How far the leaves in an impostor's image lie in front of its quad. Shadows are looked up there.
    float relief_m;
    // How strongly a window reflects the sky.
    float mirror;
    // How far the prop's own movement has carried it across the screen since the previous frame, in screen widths and
    // heights.
    vec2 motion;
};

Surface new_surface(int kind, vec3 albedo, vec3 normal) {
    return Surface(kind, albedo, normal, 1.0, 1.0, 0.0, -MAX_WATER_M, 0.0, 0.0, 0.0, 0.0, 0.0, vec2(0.0));
}

// Darkens a surface's colour for rain, and whitens it for fresh snow as far as the surface faces up.
vec3 apply_weather(vec3 colour, float up) {
    // Snow keeps a little of the pattern under it, which is darker where stalks and stones stand out.
    vec3 snow = vec3(0.7, 0.73, 0.78) * min(0.55 + 3.2 * colour.g, 1.1);
    return mix(colour * (1.0 - 0.38 * wetness), snow, fresh_snow * smoothstep(0.45, 0.85, up));
}

// The G-buffer is three images of four bytes. The ground and the props share the channels that only one of them uses.
struct PackedSurface {
    vec4 albedo;
    vec4 normal;
    vec4 motion;
};

// Folds the lower half of an octahedron outwards, or back. Normals are stored as points on an octahedron.
vec2 fold(vec2 point) {
    return (1.0 - abs(point.yx)) * (step(0.0, point) * 2.0 - 1.0);
}

// Converts between numbers from -1 to 1 and the values of a byte, so that 0 stays exactly 0.
vec2 pack_signed(vec2 numbers) {
    return numbers * (127.0 / 255.0) + 128.0 / 255.0;
}

vec2 unpack_signed(vec2 stored) {
    return stored * (255.0 / 127.0) - 128.0 / 127.0;
}

PackedSurface pack_surface(Surface surface, bool is_ground) {
    vec2 point = surface.normal.xz / max(dot(abs(surface.normal), vec3(1.0)), 1e-6);
    vec3 root = sqrt(max(surface.albedo, 0.0));
    float kind = float(surface.kind) / 255.0;
    if (is_ground) {
        return PackedSurface(vec4(root, surface.occlusion), vec4(pack_signed(point), surface.sunlight, surface.gloss),
            vec4(pack_signed(vec2(surface.water_m / MAX_WATER_M, 0.0)), surface.bareness, kind));
    }
    // The square root gives slow motion the most precision.
    vec2 motion = sign(surface.motion) * sqrt(clamp(abs(surface.motion) / MAX_MOTION, 0.0, 1.0));
    return PackedSurface(vec4(root, surface.translucency),
        vec4(pack_signed(surface.normal.y < 0.0 ? fold(point) : point),
            pack_signed(vec2(surface.lamp / MAX_LAMP, surface.relief_m / MAX_RELIEF_M))),
        vec4(pack_signed(motion), surface.mirror, kind));
}

int unpack_kind(vec4 motion_texel) {
    return int(motion_texel.a * 255.0 + 0.5);
}

vec2 unpack_motion(vec4 motion_texel) {
    vec2 root = unpack_signed(motion_texel.xy);
    return unpack_kind(motion_texel) < PROP ? vec2(0.0) : root * abs(root) * MAX_MOTION;
}

// Only the fields of the surface's own kind are meaningful, and of those only the ones whose texel is given.
Surface unpack_surface(PackedSurface stored) {
    vec2 point = unpack_signed(stored.normal.xy);
    float up = 1.0 - abs(point.x) - abs(point.y);
    point = up < 0.0 ? fold(point) : point;
    vec2 lamp_and_relief = unpack_signed(stored.normal.zw) * vec2(MAX_LAMP, MAX_RELIEF_M);
    return Surface(unpack_kind(stored.motion), stored.albedo.rgb * stored.albedo.rgb,
        safe_normalize(vec3(point.x, up, point.y)), stored.albedo.a, stored.normal.z, stored.normal.w,
        unpack_signed(stored.motion.xy).x * MAX_WATER_M, stored.motion.z, stored.albedo.a, lamp_and_relief.x,
        lamp_and_relief.y, stored.motion.z, unpack_motion(stored.motion));
}
