// Applies the materials' textures to the ground. A texture is drawn larger with distance, as a blend of two scales, so
// that there is detail at every range and never many repeats of one tile in view.
//
// A pixel blends only its two strongest materials. textures/materials.rs in thalweg-assets describes the channels.

uniform sampler2DArray u_materials;
// Two rows for each material, which hold its `MaterialParams`.
uniform vec4 u_material_params[16];

const int FOREST_FLOOR = 1;
const int ROCK = 2;
const int SCREE = 3;
const int CANOPY = 7;
// A rotation by 37 degrees that is made of whole numbers, so that it keeps the textures' period.
const mat2 SKEW = mat2(4.0, 3.0, -3.0, 4.0) / 4.0;
// The number of texels along a tile, as a power of two.
const float TILE_LOG2 = 8.0;
// The distance, as a power of two, beyond which a forest shows its crowns in place of its floor.
const float CANOPY_LOG2 = 8.0;

// The two scales at which textures are blended. The scales are powers of four, and x holds the even power and y the
// odd.
struct Scales {
    vec2 tiles_per_m;
    vec2 mip_levels;
    // The square roots of the weights, which keep a blend of unrelated patterns at full contrast.
    vec2 contrasts;
};

// `size` is the power of four, with a fraction. `pixel_log2` is the binary logarithm of a pixel's size in metres.
Scales scales_at(float size, float pixel_log2) {
    vec2 powers = 2.0 * floor(0.5 * size + vec2(0.5, 0.0)) + vec2(0.0, 1.0);
    float odd_weight = smoothstep(0.0, 1.0, abs(size - powers.x));
    vec2 tiles_log2 = -1.0 - 2.0 * powers;
    return Scales(exp2(tiles_log2), tiles_log2 + (pixel_log2 + TILE_LOG2),
        sqrt(max(vec2(1.0 - odd_weight, odd_weight), 0.0)));
}

// Samples a material at both scales. Each channel is returned as its difference from the material's mean. With
// `is_skewed`, the odd scale is rotated, so that the two do not repeat along the same lines.
vec4 sample_material(int material, vec2 position, Scales scales, bool is_skewed) {
    // The largest scale is not rotated, because it has too few tiles in the textures' period.
    mat2 rotation = is_skewed && scales.tiles_per_m.y > 0.001 ? SKEW : mat2(1.0);
    vec4 even = textureLod(u_materials, vec3(position * scales.tiles_per_m.x, material), scales.mip_levels.x) - 0.5;
    vec4 odd =
        textureLod(u_materials, vec3(rotation * position * scales.tiles_per_m.y, material), scales.mip_levels.y) - 0.5;
    return even * scales.contrasts.x + vec4(odd.xy * rotation, odd.zw) * scales.contrasts.y;
}

// The factor by which a material's sample changes the ground's colour, less 1.
vec3 tint_of(int material, vec4 texel) {
    vec4 params = u_material_params[2 * material];
    return (1.0 + params.rgb * texel.z) * (1.0 + min(params.a * texel.w, 0.3)) - 1.0;
}

// Inserts a material into `ranks`, the three strongest so far. The material's number rides in the lowest bits of its
// fraction.
void rank(inout vec3 ranks, float fraction, int material) {
    float key = intBitsToFloat((floatBitsToInt(fraction + 1.0) & ~7) | material);
    ranks = max(ranks, vec3(key, min(ranks.xy, key)));
}

// Adds the side of rock to `texel`, which is its sample from above, and returns the tilt of its normal. Beds lie level
// on both axes, so the seam where one axis takes over from the other passes for a joint.
vec3 add_rock_side(inout vec4 texel, vec3 position, vec3 normal, Scales scales) {
    float side_weight = smoothstep(0.25, 0.65, 1.0 - normal.y * normal.y);
    bool faces_x = abs(normal.x) > abs(normal.z);
    vec4 side = sample_material(ROCK, vec2(faces_x ? position.z : position.x, position.y), scales, false) * side_weight;
    texel *= 1.0 - side_weight;
    texel.zw += side.zw;
    return vec3(texel.x, side.y, texel.y) + (faces_x ? vec3(0.0, 0.0, side.x) : vec3(side.x, 0.0, 0.0));
}

// Applies the materials to the surface's albedo, normal and gloss. `hard` and `soft` are the texels of those names.
void apply_materials(inout Surface surface, vec4 hard, vec4 soft, float pixel_m) {
    surface.albedo *= 1.0 - (hard.r + hard.g) * vec3(0.26, 0.23, 0.22) * smoothstep(0.08, 0.2, surface.albedo.g);
    vec3 ranks = vec3(1.0);
    rank(ranks, 1.0 - dot(hard, vec4(1.0)) - soft.r - soft.g, 0);
    rank(ranks, soft.g, FOREST_FLOOR);
    rank(ranks, hard.r, ROCK);
    rank(ranks, hard.g, SCREE);
    rank(ranks, hard.b, 4);
    rank(ranks, soft.r, 5);
    rank(ranks, hard.a, 6);
    ivec2 materials = floatBitsToInt(ranks.xy) & 7;
    // The third material's fraction is subtracted, so that a material has no weight where another takes its place.
    vec2 weights = max(ranks.xy - max(ranks.z, 1.03), vec2(1e-3, 0.0));
    // Only the first of the two can be rock, and only the second a forest.
    if (materials.y == ROCK || materials.x == FOREST_FLOOR) {
        materials = materials.yx;
        weights = weights.yx;
    }

    float distance_log2 = 0.5 * log2(dot(v_position, v_position));
    float size = clamp(0.5 * distance_log2 - 1.16, 0.0, 4.999);
    float pixel_log2 = log2(pixel_m) + mip_bias;
    Scales scales = scales_at(size, pixel_log2);
    vec3 position = eye + v_position;
    position.xz += (textureLod(u_noise, position.xz / 128.0, 0.0).rg - 0.5) * 1.5;

    vec4 first = sample_material(materials.x, position.xz, scales, true);
    vec3 tilt = vec3(first.x, 0.0, first.y);
    if (materials.x == ROCK) tilt = add_rock_side(first, position, surface.normal, scales);
    // A far forest shows the texture of tree crowns, and farther still that of whole stands.
    float crowns = 0.0;
    vec4 second = vec4(0.0);
    if (weights.y > 0.0) {
        float contrast = 1.0;
        if (materials.y == FOREST_FLOOR) {
            float beyond = distance_log2 - CANOPY_LOG2;
            contrast = clamp(0.7 * abs(beyond), 0.0, 1.0);
            crowns = beyond > 0.0 ? contrast : 0.0;
            materials.y = beyond > 0.0 ? CANOPY : FOREST_FLOOR;
        }
        float second_size = crowns > 0.0 ? clamp(0.5 * distance_log2 - 2.14, 3.6, 4.999) : size;
        second = sample_material(materials.y, position.xz, scales_at(second_size, pixel_log2), true) * contrast;
    }

    // Height blending: the material whose texture is higher shows first, so stones poke through grass instead of fading
    // into it.
    weights *= max(1.0 + 2.5 * vec2(first.w, second.w), 0.1);
    weights *= weights / dot(weights, weights);
    vec2 first_params = u_material_params[2 * materials.x + 1].xy;
    vec2 second_params = u_material_params[2 * materials.y + 1].xy;
    surface.gloss = 1.0 - dot(weights, vec2(first_params.x, second_params.x) + 0.3 * vec2(first.z, second.z));
    weights *= mix(vec2(1.0), vec2(first_params.y, second_params.y), smoothstep(0.3, 1.6, size));
    vec3 tint = tint_of(materials.x, first) * weights.x + (tint_of(materials.y, second) - 0.14 * crowns) * weights.y;
    tilt = tilt * weights.x + vec3(second.x, 0.0, second.y) * weights.y;

    surface.albedo *= max(1.0 + tint, 0.05);
    surface.normal = safe_normalize(surface.normal + 1.6 * tilt);
}
