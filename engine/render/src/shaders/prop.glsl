// Reads a prop (a plant, a rock or a building) from its chunk's geometry buffer, and computes its morph, fade and sway.

uniform usamplerBuffer u_props;
// The distance at which this draw call's props have shrunk to nothing.
uniform float u_max_distance_m;

// For each model that has an impostor: the distances at which the cross-fade from mesh to impostor starts (x) and ends
// (y), and 1 in z if the model cross-fades at all.
uniform vec4 u_cross_fades[7];

// The values of `LodTransition` in surface/prop.rs of thalweg-stages. The two floats are how much a tree grows and
// widens each time that a coarser LOD level halves the number of trees.
const uint GOES = 1u;
const uint GROWS = 2u;
const float THINNED_GROWTH = 0.1;
const float THINNED_WIDENING = 0.35;

// This must match `ADDRESS_BITS` in storage/geometry.rs.
const int ADDRESS_BITS = 19;

struct Prop {
    vec3 base;
    // The horizontal unit vector along the model's x axis.
    vec2 axis;
    float scale;
    float skew;
    vec3 tint;
    int model;
};

// Reads the prop with this ID. An ID has the chunk's slot in its high bits, and the prop's address in the page below.
Prop prop_at(int id) {
    Chunk chunk = chunk_in(id >> ADDRESS_BITS);
    int texel = 2 * (id & ((1 << ADDRESS_BITS) - 1));
    vec4 positions = uintBitsToFloat(texelFetch(u_props, texel));
    uvec4 rest = texelFetch(u_props, texel + 1);
    vec3 shape = uintBitsToFloat(rest.xyz);
    vec3 tint = vec3(uvec3(rest.w) >> uvec3(0u, 8u, 16u) & 255u) / 255.0;

    vec2 across = chunk.corner.xz + positions.xz;
    float morph_fraction = morph(chunk, across);
    vec3 base = vec3(across.x, chunk.corner.y + mix(positions.y, positions.w, morph_fraction), across.y);
    float scale = max(length(shape.xy), 1e-6);
    vec2 axis = shape.xy / scale;
    float skew = shape.z;
    scale *= 1.0 - ramp(0.7 * u_max_distance_m, u_max_distance_m, length(base));
    // As the chunk morphs, the prop turns into its form in the parent chunk, so that nothing pops when the parent takes
    // over. Props that the parent lacks shrink away, each at its own time.
    uint transition = rest.w >> 30u;
    if (transition == GOES) scale *= ramp(1.0, 0.6, morph_fraction * (1.0 + 0.6 * abs(axis.x)));
    if (transition == GROWS) {
        scale *= 1.0 + morph_fraction * THINNED_GROWTH / (1.0 + THINNED_GROWTH * skew / THINNED_WIDENING);
        skew += morph_fraction * THINNED_WIDENING;
    }
    return Prop(base, axis, scale, skew, mute_greens(tint * tint), int(rest.w >> 24u & 63u));
}

// Whether a prop uses the second of its model's two variants.
bool is_second_variant(Prop prop) {
    return prop.axis.y < 0.0;
}

// The fraction of a prop's pixels that its impostor draws, or `fallback` if the prop does not cross-fade.
float cross_fade(Prop prop, float fallback) {
    vec4 range = u_cross_fades[min(prop.model, 6)];
    return prop.model < 7 && range.z > 0.0 ? ramp(range.x, range.y, length(prop.base)) : fallback;
}

// The angular speeds of gusts and of flutter. Their periods divide that of `time`, so nothing jumps when it wraps.
const vec2 WIND_RATES = vec2(-1.1781, 2.7489);
const mat2x3 WIND_AXES = mat2x3(0.54, 0.0, 0.24, 0.25, 0.0, -0.3);

// The phases of the gust, which rolls over the land, and of the flutter.
vec2 wind_phases(Prop prop, vec3 local) {
    return vec2(dot(eye.xz + prop.base.xz, vec2(0.098175, 0.049087)), prop.axis.x * 9.0 + local.x + local.z)
        + time * WIND_RATES;
}

// The wind's displacement of a model's vertex whose sway is 1.
vec3 wind_offset(Prop prop, vec3 local) {
    return WIND ? prop.scale * (WIND_AXES * (sin(wind_phases(prop, local)) + vec2(0.83, 0.0))) : vec3(0.0);
}

// How much `wind_offset` has changed since the previous frame.
vec3 wind_step(Prop prop, vec3 local) {
    return WIND ? prop.scale * time_step * (WIND_AXES * (cos(wind_phases(prop, local)) * WIND_RATES)) : vec3(0.0);
}
