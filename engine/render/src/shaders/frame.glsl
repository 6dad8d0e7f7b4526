// The per-frame uniforms and helper functions that shaders share. Positions are in metres relative to the camera, and
// colours are linear.
//
// GLSL leaves much undefined that llvmpipe tolerates and GPUs do not. The tests hold the shaders to these rules:
// - The edges of `smoothstep` must be number literals in rising order. For any other edges, use `ramp`.
// - Derivatives, and `texture` which takes them, may appear only at the top level of `main`, where control flow is
//   uniform.
// - Use `safe_normalize` instead of `normalize`. The argument of `pow` and `sqrt` must be a `max` or a `clamp` that
//   keeps it from going below zero.

// llvmpipe fetches a uniform again for each pixel, which takes a third of a simple shader's time. Under `RELAYED`, the
// vertex shader therefore passes the frame's values on as flat varyings, which cost llvmpipe next to nothing.
#if defined(RELAYED) && defined(FRAGMENT)
#define FRAME_BLOCK in Relay
#define EACH flat
#else
#define FRAME_BLOCK layout(std140) uniform Frame
#define EACH
#endif

FRAME_BLOCK {
    // The camera's x and z modulo the textures' period, and its true height.
    EACH vec3 eye;          EACH float time;
    EACH vec3 to_sun;       EACH float night;
    EACH vec3 to_light;     EACH float first_cascade;
    EACH vec3 light;        EACH float shadow_texel;
    EACH vec3 ambient;      EACH float cloud_cover;
    EACH vec3 horizon;      EACH float haze;
    EACH vec3 glow;         EACH float view_distance;
    EACH vec3 shallow;      EACH float submerged;
    EACH vec3 deep;         EACH float coverage_cutoff;
    EACH vec3 cloud_light;  EACH float mist;
    EACH vec2 cloud_offset; EACH float altitude; EACH float backdrop;
    // The x and z of the point on which LOD selection is centred. In third person that is not the camera.
    EACH vec2 lod_centre;
    // The horizontal unit vector towards the sun.
    EACH vec2 to_sun_xz;
    // Mist thins to 1/e over `mist_scale_height` metres above `mist_floor`.
    EACH float wetness;     EACH float fresh_snow;
    EACH float mist_floor;  EACH float mist_scale_height;
    // How the cloud cover changes with each metre east and south.
    EACH vec2 cloud_gradient;
#ifndef RELAYED
    // A bit for each effect, such as `CLOUDS`, unless the effects are constants: see programs/variant.rs.
    int effects;
#endif
};

#if defined(RELAYED) && !defined(FRAGMENT)
out Relay {
    flat vec3 eye;          flat float time;
    flat vec3 to_sun;       flat float night;
    flat vec3 to_light;     flat float first_cascade;
    flat vec3 light;        flat float shadow_texel;
    flat vec3 ambient;      flat float cloud_cover;
    flat vec3 horizon;      flat float haze;
    flat vec3 glow;         flat float view_distance;
    flat vec3 shallow;      flat float submerged;
    flat vec3 deep;         flat float coverage_cutoff;
    flat vec3 cloud_light;  flat float mist;
    flat vec2 cloud_offset; flat float altitude; flat float backdrop;
    flat vec2 lod_centre;   flat vec2 to_sun_xz;
    flat float wetness;     flat float fresh_snow;
    flat float mist_floor;  flat float mist_scale_height;
    flat vec2 cloud_gradient;
} relayed;

void relay() {
    relayed.eye = eye;                   relayed.time = time;
    relayed.to_sun = to_sun;             relayed.night = night;
    relayed.to_light = to_light;         relayed.first_cascade = first_cascade;
    relayed.light = light;               relayed.shadow_texel = shadow_texel;
    relayed.ambient = ambient;           relayed.cloud_cover = cloud_cover;
    relayed.horizon = horizon;           relayed.haze = haze;
    relayed.glow = glow;                 relayed.view_distance = view_distance;
    relayed.shallow = shallow;           relayed.submerged = submerged;
    relayed.deep = deep;                 relayed.coverage_cutoff = coverage_cutoff;
    relayed.cloud_light = cloud_light;   relayed.mist = mist;
    relayed.cloud_offset = cloud_offset; relayed.altitude = altitude; relayed.backdrop = backdrop;
    relayed.lod_centre = lod_centre;     relayed.to_sun_xz = to_sun_xz;
    relayed.wetness = wetness;           relayed.fresh_snow = fresh_snow;
    relayed.mist_floor = mist_floor;     relayed.mist_scale_height = mist_scale_height;
    relayed.cloud_gradient = cloud_gradient;
}
#else
void relay() {}
#endif

uniform mat4 u_to_clip;

// Returns 0 at `from` and 1 at `to`, and is smooth between them. `from` may be larger than `to`, or equal to it.
float ramp(float from, float to, float value) {
    float width = to - from;
    return smoothstep(0.0, 1.0, (value - from) / (width == 0.0 ? 1e-6 : width));
}

// Normalises a vector. The zero vector stays zero.
vec3 safe_normalize(vec3 direction) {
    return direction * inversesqrt(max(dot(direction, direction), 1e-30));
}

float hash(vec3 cell) {
    uvec3 bits = uvec3(ivec3(floor(cell))) & 4095u;
    uint mixed = (bits.x * 0x3c6ef373u ^ bits.y * 0x6a09e667u ^ bits.z * 0x510e527fu) * 0x2c1b3c6du;
    return float((mixed ^ mixed >> 15u) * 0x297a2d39u >> 16u) / 65536.0;
}

// Darkens and desaturates greens. A recipe's greens are those of a painted map, and living plants are darker and
// duller.
vec3 mute_greens(vec3 colour) {
#if defined(FACETS) || defined(BLOCKS)
    return colour;
#else
    float green = clamp(3.0 * (colour.g - max(0.8 * colour.r, colour.b)) / (colour.g + 1e-4), 0.0, 1.0);
    return mix(colour, colour * 0.56 + colour.g * vec3(0.135, 0.11, 0.075), green);
#endif
}

#ifdef FRAGMENT
// A value from 0 to 1 that differs widely between neighbouring pixels: interleaved gradient noise (Jimenez, 2014).
float dither() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}
#endif
