// What every shader knows. Positions are in metres from the camera; colours are linear.
//
// GLSL leaves much undefined that llvmpipe forgives and GPUs do not. The tests hold the shaders to these rules:
// - `smoothstep` takes only rising numbers as its edges. For any others there is `ramp`.
// - Derivatives, and `texture` which takes them, stand only at the top level of `main`, where all pixels run alike.
// - `unit` stands in for `normalize`, and `pow` and `sqrt` take a `max` or `clamp` that keeps them from below zero.

layout(std140) uniform Frame {
    mat4 shadow_maps[4];
    // The camera's x and z modulo the textures' period, and its true height.
    vec3 eye;         float time;
    vec3 to_sun;      float night;
    vec3 to_light;    float first_cascade;
    vec3 light;       float shadow_texel;
    vec3 zenith;      float cloud_cover;
    vec3 horizon;     float haze;
    vec3 glow;        float view_distance;
    vec3 shallow;     float submerged;
    vec3 deep;        float coverage_cutoff;
    vec2 cloud_shift; float altitude; float backdrop;
    vec4 shadow_radii;
    vec4 shadow_layers;
    // Where detail is centred, which in third person is not the camera.
    vec2 focus;
};

uniform mat4 u_to_clip;

// 0 at `from`, 1 at `to`, and smooth between. `from` may be the larger, or the same.
float ramp(float from, float to, float value) {
    float width = to - from;
    return smoothstep(0.0, 1.0, (value - from) / (width == 0.0 ? 1e-6 : width));
}

// Of length 1, except that zero stays zero.
vec3 unit(vec3 way) {
    return way * inversesqrt(max(dot(way, way), 1e-30));
}

float hash(vec3 cell) {
    uvec3 bits = uvec3(ivec3(floor(cell))) & 4095u;
    uint mixed = (bits.x * 0x3c6ef373u ^ bits.y * 0x6a09e667u ^ bits.z * 0x510e527fu) * 0x2c1b3c6du;
    return float((mixed ^ mixed >> 15u) * 0x297a2d39u >> 16u) / 65536.0;
}
