// Applies the materials' textures to the ground. A texture is drawn larger with distance, as a blend of two scales, so
// that there is detail at every range and never many repeats of one tile in view.

#ifdef MATERIALS
uniform sampler2DArray u_albedos;
uniform sampler2DArray u_normal_maps;

const int ROCK = 2;
const int SCREE = 3;
const int CANOPY = 7;
// A rotation by 37 degrees that is made of whole numbers, so that it keeps the textures' period.
const mat2 SKEW = mat2(4.0, 3.0, -3.0, 4.0) / 4.0;

struct MaterialSample {
    // A factor on the colour in rgb, and the roughness in alpha.
    vec4 albedo;
    // The normal's tilt in xy, an occlusion factor on the light in z, and the height in w.
    vec4 normal_map;
};

MaterialSample sample_material(int material, vec2 position, vec2 ddx, vec2 ddy, float size) {
    MaterialSample sum = MaterialSample(vec4(0.0), vec4(0.0));
    float fraction = smoothstep(0.0, 1.0, fract(size));
    for (int larger = 0; larger < 2; larger++) {
        float power = floor(size) + float(larger);
        mat2 rotation = material != ROCK && (power == 1.0 || power == 3.0) ? SKEW : mat2(1.0);
        mat2 scale = rotation * exp2(-1.0 - 2.0 * power);
        vec3 uv = vec3(scale * position, float(material));
        vec4 albedo = textureGrad(u_albedos, uv, scale * ddx, scale * ddy) - vec4(0.5, 0.5, 0.5, 0.0);
        vec4 normal_map = textureGrad(u_normal_maps, uv, scale * ddx, scale * ddy) - 0.5;
        float weight = larger == 0 ? 1.0 - fraction : fraction;
        float contrast = sqrt(max(weight, 0.0));
        sum.albedo += albedo * vec4(vec3(contrast), weight);
        sum.normal_map += vec4(normal_map.xy * rotation, normal_map.zw) * contrast;
    }
    return sum;
}

// Returns a displaced position at which to sample the chunk's texels. The texels blend snow and stone into their
// neighbours over many cells. Moving the lookup to one side of that blend, according to a noise, gives them ragged
// edges. No edge is made sharper than a pixel, whose length in cells is `pixel_cells`.
vec2 crisp_cell(vec2 cell, float pixel_cells) {
    vec4 here = texels(2, cell);
    vec4 channel_mask = here.a > 0.02 ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(1.0, 1.0, 0.0, 0.0);
    float fraction = dot(here, channel_mask);
    vec2 slope = vec2(dot(texels(2, cell + vec2(1.0, 0.0)) - texels(2, cell - vec2(1.0, 0.0)), channel_mask),
        dot(texels(2, cell + vec2(0.0, 1.0)) - texels(2, cell - vec2(0.0, 1.0)), channel_mask)) * 0.5;
    float ragged = textureLod(u_noise, v_cell / 16.0, log2(1.0 + length(v_position) / v_cell_m / 40.0)).g - 0.5;
    float soft = 0.08 + pixel_cells * length(slope);
    float target = ramp(0.5 - soft, 0.5 + soft, fraction + 0.7 * ragged);
    vec2 move = slope * (target - fraction) * ramp(0.9, 0.25, pixel_cells) / (dot(slope, slope) + 2e-4);
    // The lookup must stay inside the chunk, which has none of its neighbours' texels.
    vec2 room = min(cell, 128.0 - cell);
    vec2 moved = cell + move * min(1.0, clamp(min(room.x, room.y), 0.0, 6.0) / max(length(move), 1e-4));
    // The move is rejected if it overshoots a small patch, or reaches from stone into snow.
    vec4 there = texels(2, moved);
    bool is_better = abs(dot(there, channel_mask) - target) < abs(fraction - target)
        && (channel_mask.a > 0.0 || there.a < 0.04);
    return is_better ? moved : cell;
}

// Applies the materials to `colour` and `normal`, and returns the roughness. `ddx` and `ddy` are the screen-space
// derivatives of the position.
float apply_materials(vec2 cell, vec3 ddx, vec3 ddy, inout vec3 colour, inout vec3 normal) {
    vec4 hard = texels(2, cell);
    vec4 soft = texels(3, cell);
    float fractions[7] = float[](max(1.0 - dot(hard, vec4(1.0)) - soft.r - soft.g, 0.0), soft.g, hard.r, hard.g, hard.b,
        soft.r, hard.a);
    vec3 position = eye + v_position;
    // Shortening the longer derivative is a cheap substitute for anisotropic filtering.
    ddy *= sqrt(clamp(length(ddx) / max(length(ddy), 1e-6), 0.0, 1.0));
    float distance_m = length(v_position);
    float size = clamp(0.5 * log2(distance_m / 5.0), 0.0, 4.999);
    position.xz += (textureLod(u_noise, position.xz / 128.0, 0.0).rg - 0.5) * 1.5;

    vec4 albedo = vec4(0.0);
    vec3 tilt = vec3(0.0);
    float light_factor = 0.0;
    float total = 1e-5;
    for (int material = 0; material < 7; material++) {
        if (fractions[material] < 0.03) continue;
        MaterialSample blended = MaterialSample(vec4(0.0), vec4(0.0));
        vec3 material_tilt = vec3(0.0);
        float strength = mix(1.0, material == ROCK ? 1.0 : material == SCREE ? 0.55 : 0.3, smoothstep(0.3, 1.6, size));
        vec3 plane_weights = vec3(0.0, 1.0, 0.0);
        if (material == ROCK) {
            plane_weights = normal * normal * vec3(1.6, 1.0, 1.6);
            plane_weights = max(plane_weights * plane_weights / dot(plane_weights, plane_weights) - 0.05, 0.0);
            plane_weights /= plane_weights.x + plane_weights.y + plane_weights.z;
        }
        for (int axis = 0; axis < 3; axis++) {
            if (plane_weights[axis] == 0.0) continue;
            mat3x2 to_plane = axis == 1 ? mat3x2(1, 0, 0, 0, 0, 1) : axis == 0 ? mat3x2(0, 0, 0, 1, 1, 0)
                : mat3x2(1, 0, 0, 1, 0, 0);
            MaterialSample part = sample_material(material, to_plane * position, to_plane * ddx, to_plane * ddy, size);
            blended.albedo += part.albedo * plane_weights[axis];
            blended.normal_map += part.normal_map * plane_weights[axis];
            material_tilt += part.normal_map.xy * to_plane * plane_weights[axis];
        }
        // Height blending: the material whose texture is higher shows first, so stones poke through grass instead of
        // fading into it.
        float weight = (fractions[material] - 0.03) * max(1.0 + 2.5 * blended.normal_map.w, 0.1);
        weight *= weight;
        albedo += blended.albedo * vec4(vec3(strength), 1.0) * weight;
        tilt += material_tilt * strength * weight;
        light_factor += blended.normal_map.z * strength * weight;
        total += weight;
    }
    float wooded = min(1.4 * soft.g, 1.0) * smoothstep(250.0, 900.0, distance_m);
    if (wooded > 0.0) {
        // Far forests show the texture of tree crowns, and farther still that of whole stands.
        MaterialSample crowns = sample_material(CANOPY, position.xz, ddx.xz, ddy.xz,
            clamp(3.5 + 0.5 * log2(distance_m / 2500.0), 3.6, 4.999));
        albedo.rgb += crowns.albedo.rgb * wooded * total * 0.7;
        tilt += vec3(crowns.normal_map.x, 0.0, crowns.normal_map.y) * wooded * total;
        light_factor += (crowns.normal_map.z - 0.06) * wooded * total;
    }
    colour *= 1.0 - (hard.r + hard.g) * vec3(0.26, 0.23, 0.22) * smoothstep(0.08, 0.2, colour.g);
    colour *= max(1.0 + 2.0 * albedo.rgb / total, 0.1) * max(1.0 + 2.0 * light_factor / total, 0.2);
    normal = safe_normalize(normal + 1.6 * tilt / total);
    return albedo.a / total;
}
#endif
