// The per-frame uniforms and helper functions that shaders share. Positions are in metres relative to the camera, and
// colours are linear.
//
// GLSL leaves much undefined that llvmpipe tolerates and GPUs do not. The tests hold the shaders to these rules:
// - The edges of `smoothstep` must be number literals in rising order. For any other edges, use `ramp`.
// - Derivatives, and `texture` which takes them, may appear only at the top level of `main`, where control flow is
//   uniform. The shadow maps are the exception, because they have no mipmaps.
// - Use `safe_normalize` instead of `normalize`. The argument of `pow` and `sqrt` must be a `max` or a `clamp` that
//   keeps it from going below zero.
// - Do not use `textureGrad`. Some Macs lack it for shadow maps, and Intel's GPUs run it 8 lanes at a time.

// For a software renderer, programs/relay.rs rewrites this block and `relay`.
layout(std140) uniform Frame {
    // The camera's x and z modulo the textures' period, and its true height.
    vec3 eye;          float time;
    vec3 to_sun;       float night;
    vec3 to_light;     float first_cascade;
    vec3 light;        float shadow_texel;
    vec3 ambient;      float cloud_cover;
    vec3 horizon;      float haze;
    vec3 glow;         float view_distance;
    vec3 shallow;      float submerged;
    // `time_step` is the time since the previous frame.
    vec3 deep;         float time_step;
    vec3 cloud_light;  float mist;
    vec2 cloud_offset; float altitude; float backdrop;
    // The x and z of the point on which LOD selection is centred. In third person that is not the camera.
    vec2 lod_centre;
    // The horizontal unit vector towards the sun.
    vec2 to_sun_xz;
    // Mist thins to 1/e over `mist_scale_height` metres above `mist_floor`.
    float wetness;     float fresh_snow;
    float mist_floor;  float mist_scale_height;
    // How the cloud cover changes with each metre east and south.
    vec2 cloud_gradient;
    // `dither_phase` changes from frame to frame while frames are averaged. `mip_bias` then sharpens the textures to
    // the output's resolution.
    float dither_phase; float mip_bias;
    // An image's alpha tells the temporal passes how steady each pixel is. This is 1 if the image is shown as it is,
    // where alpha would make the window transparent.
    float min_steadiness;
    // A bit for each effect, such as `CLOUDS`, unless the effects are constants: see programs/look.rs.
    int effects;
    // The factor on all light before it is tone-mapped, and a further one on the light in caves.
    float exposure;    float cave_exposure;
    // The offset of the pattern that makes clouds grow and dissolve, and the height of their base.
    vec2 cloud_change; float cloud_base; float high_cloud;
    // The brightness of the lamp at the camera, and the fraction of the daylight that reaches the camera.
    float lamp_light;  float eye_daylight;
};

void relay() {}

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

// The triangle's own normal, facing the eye, from the screen-space derivatives of the position.
vec3 face_normal(vec3 ddx, vec3 ddy) {
    return safe_normalize(cross(ddx, ddy));
}

float hash(vec3 cell) {
    uvec3 bits = uvec3(ivec3(floor(cell))) & 4095u;
    uint mixed = (bits.x * 0x3c6ef373u ^ bits.y * 0x6a09e667u ^ bits.z * 0x510e527fu) * 0x2c1b3c6du;
    return float((mixed ^ mixed >> 15u) * 0x297a2d39u >> 16u) / 65536.0;
}

// Darkens and desaturates greens. A recipe's greens are those of a painted map, and living plants are darker and
// duller.
vec3 mute_greens(vec3 colour) {
    float green = clamp(3.0 * (colour.g - max(0.8 * colour.r, colour.b)) / (colour.g + 1e-4), 0.0, 1.0);
    return mix(colour, colour * 0.56 + colour.g * vec3(0.135, 0.11, 0.075), FACETS || BLOCKS ? 0.0 : green);
}

uniform sampler2D u_noise;

#ifdef FRAGMENT
// A value from 0 to 1 that differs widely between neighbouring pixels and between frames: interleaved gradient noise
// (Jimenez, 2014).
float dither() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))) + dither_phase);
}
#endif
