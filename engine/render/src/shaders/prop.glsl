// Reads a plant, rock or building from its chunk's geometry.

uniform usamplerBuffer u_props;
// The distance at which this draw's props have shrunk away.
uniform float u_gone_m;

// For each model that has an impostor: from where to where its mesh gives way to that, and 1 if it does so gradually.
uniform vec4 u_handovers[7];

// `LodTransition` in ground/prop.rs, and how a tree grows and widens for each halving of their number.
const uint GOES = 1u;
const uint GROWS = 2u;
const float THINNED_GROWTH = 0.1;
const float THINNED_WIDENING = 0.35;

// `ADDRESS_BITS` in storage/geometry.rs.
const int ADDRESS_BITS = 19;

struct Prop {
    vec3 foot;
    // Of length 1.
    vec2 axis;
    float scale;
    float skew;
    vec3 tint;
    int model;
};

// `number` is the chunk's slot, above the prop's address in the page.
Prop prop_at(int number) {
    Chunk chunk = chunk_in(number >> ADDRESS_BITS);
    int texel = 2 * (number & ((1 << ADDRESS_BITS) - 1));
    vec4 place = uintBitsToFloat(texelFetch(u_props, texel));
    uvec4 rest = texelFetch(u_props, texel + 1);
    vec3 shape = uintBitsToFloat(rest.xyz);
    vec3 tint = vec3(uvec3(rest.w) >> uvec3(0u, 8u, 16u) & 255u) / 255.0;

    vec2 across = chunk.corner.xz + place.xz;
    float morphed = morph(chunk, across);
    vec3 foot = vec3(across.x, chunk.corner.y + mix(place.y, place.w, morphed), across.y);
    float scale = max(length(shape.xy), 1e-6);
    vec2 axis = shape.xy / scale;
    float skew = shape.z;
    scale *= 1.0 - ramp(0.7 * u_gone_m, u_gone_m, length(foot));
    // It becomes what it is in the parent chunk, so that nothing pops when that takes over. Each goes at its own time.
    uint transition = rest.w >> 30u;
    if (transition == GOES) scale *= ramp(1.0, 0.6, morphed * (1.0 + 0.6 * abs(axis.x)));
    if (transition == GROWS) {
        scale *= 1.0 + morphed * THINNED_GROWTH / (1.0 + THINNED_GROWTH * skew / THINNED_WIDENING);
        skew += morphed * THINNED_WIDENING;
    }
    return Prop(foot, axis, scale, skew, natural(tint * tint), int(rest.w >> 24u & 63u));
}

// Which of its model's two it is.
bool is_second_species(Prop prop) {
    return prop.axis.y < 0.0;
}

// The share of its pixels that its impostor draws, or `otherwise` if it does not fade.
float handed_over(Prop prop, float otherwise) {
    vec4 handover = u_handovers[min(prop.model, 6)];
    return prop.model < 7 && handover.z > 0.0 ? ramp(handover.x, handover.y, length(prop.foot)) : otherwise;
}

// How far the wind moves a point of a model that sways by 1.
vec3 blown(Prop prop, vec3 local) {
    if (!WIND) return vec3(0.0);
    // Gusts roll over the land; the periods divide those of `eye` and `time`.
    float gust = sin(dot(eye.xz + prop.foot.xz, vec2(0.098175, 0.049087)) - time * 1.1781);
    float flutter = sin(time * 2.7489 + prop.axis.x * 9.0 + local.x + local.z);
    return prop.scale * (vec3(0.9, 0.0, 0.4) * (0.5 + 0.6 * gust) + vec3(0.25, 0.0, -0.3) * flutter);
}
