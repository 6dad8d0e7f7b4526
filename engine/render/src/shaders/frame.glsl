// The per-frame uniforms and helper functions that shaders share. Positions are in metres relative to the camera, and
// colours are linear.
//
// GLSL leaves much undefined that llvmpipe tolerates and GPUs do not. The tests hold the shaders to these rules:
// - The edges of `smoothstep` must be number literals in rising order. For any other edges, use `ramp`.
// - Derivatives, and `texture` which takes them, may appear only at the top level of `main`, where control flow is
//   uniform.
// - Use `safe_normalize` instead of `normalize`. The argument of `pow` and `sqrt` must be a `max` or a `clamp` that
//   keeps it from going below zero.

// llvmpipe fetches a uniform again for each pixel, which takes a third of a simple shader's time. Under `UNIFORMS_AS_VARYINGS`, the
// vertex shader therefore passes the frame's values on as flat varyings, which cost llvmpipe next to nothing.
#if defined(UNIFORMS_AS_VARYINGS) && defined(FRAGMENT)
#define FRAME_BLOCK in Relay
#define INTERPOLATION flat
#else
#define FRAME_BLOCK layout(std140) uniform Frame
#define INTERPOLATION
#endif

FRAME_BLOCK {
    // The camera's x and z modulo the textures' period, and its true height.
    INTERPOLATION vec3 eye;          INTERPOLATION float time;
    INTERPOLATION vec3 to_sun;       INTERPOLATION float night;
    INTERPOLATION vec3 to_light;     INTERPOLATION float first_cascade;
    INTERPOLATION vec3 light;        INTERPOLATION float shadow_texel;
    INTERPOLATION vec3 ambient;      INTERPOLATION float cloud_cover;
    INTERPOLATION vec3 horizon;      INTERPOLATION float haze;
    INTERPOLATION vec3 glow;         INTERPOLATION float view_distance;
    INTERPOLATION vec3 shallow;      INTERPOLATION float submerged;
    INTERPOLATION vec3 deep;         INTERPOLATION float coverage_cutoff;
    INTERPOLATION vec3 cloud_light;  INTERPOLATION float mist;
    INTERPOLATION vec2 cloud_offset; INTERPOLATION float altitude; INTERPOLATION float backdrop;
    // The x and z of the point on which LOD selection is centred. In third person that is not the camera.
    INTERPOLATION vec2 lod_centre;
    // The horizontal unit vector towards the sun.
    INTERPOLATION vec2 to_sun_xz;
    // Mist thins to 1/e over `mist_scale_height` metres above `mist_floor`.
    INTERPOLATION float wetness;     INTERPOLATION float fresh_snow;
    INTERPOLATION float mist_floor;  INTERPOLATION float mist_scale_height;
    // How the cloud cover changes with each metre east and south.
    INTERPOLATION vec2 cloud_gradient;
#ifndef UNIFORMS_AS_VARYINGS
    // A bit for each effect, such as `CLOUDS`, unless the effects are constants: see programs/variant.rs.
    int effects;
#endif
};

#if defined(UNIFORMS_AS_VARYINGS) && !defined(FRAGMENT)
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
} varyings;

void relay() {
    varyings.eye = eye;                   varyings.time = time;
    varyings.to_sun = to_sun;             varyings.night = night;
    varyings.to_light = to_light;         varyings.first_cascade = first_cascade;
    varyings.light = light;               varyings.shadow_texel = shadow_texel;
    varyings.ambient = ambient;           varyings.cloud_cover = cloud_cover;
    varyings.horizon = horizon;           varyings.haze = haze;
    varyings.glow = glow;                 varyings.view_distance = view_distance;
    varyings.shallow = shallow;           varyings.submerged = submerged;
    varyings.deep = deep;                 varyings.coverage_cutoff = coverage_cutoff;
    varyings.cloud_light = cloud_light;   varyings.mist = mist;
    varyings.cloud_offset = cloud_offset; varyings.altitude = altitude; varyings.backdrop = backdrop;
    varyings.lod_centre = lod_centre;     varyings.to_sun_xz = to_sun_xz;
    varyings.wetness = wetness;           varyings.fresh_snow = fresh_snow;
    varyings.mist_floor = mist_floor;     varyings.mist_scale_height = mist_scale_height;
    varyings.cloud_gradient = cloud_gradient;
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
