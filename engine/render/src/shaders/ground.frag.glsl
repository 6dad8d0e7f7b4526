// Works out the surface of the ground. `TEXTURED` selects the program with materials, and the other has the plain, the
// flat and the blocky style. Under `WET`, forward shading also draws the far water that lies on the same triangles.

flat in vec2 v_facet;

// Water hides its bed once a view ray travels this far through it.
const float HIDING_PATH_M = 8.0;

vec3 block_colour(vec3 colour, vec3 normal) {
    float block = v_block_cells * v_cell_m;
    vec3 inside = eye + v_position - normal * 0.02 * block;
    // A grass block shows earth on its sides, under a green fringe.
    float green = smoothstep(1.05, 1.3, colour.g / (colour.r + 0.001)) * step(normal.y, 0.5)
        * step(fract(inside.y), 0.75);
    colour = mix(colour, vec3(0.17, 0.11, 0.06), green * (1.0 - smoothstep(1.0, 4.0, block)));
    // A faint line around the top of each block shows where one step ends and the next begins.
    vec2 off_centre = abs(fract(inside.xz / block) - 0.5);
    colour *= 1.0 - 0.16 * step(0.44, max(off_centre.x, off_centre.y)) * step(0.5, normal.y)
        * (1.0 - smoothstep(15.0, 50.0, length(v_position)));
    return colour * (0.92 + 0.16 * hash(inside / block)
        + 0.25 * (hash(inside * 8.0) - 0.5) * (1.0 - smoothstep(8.0, 60.0, length(v_position))));
}

vec3 texel_normal(vec4 surface_texel) {
    vec2 tilt = surface_texel.rg * 2.0 - 1.004;
    return vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 0.01)), tilt.y);
}

// The surface in the plain colour of the chunk's texels. Its kind is `BEACH` wherever the water would not be ice.
Surface plain_surface(vec2 cell, vec3 normal) {
    vec4 tint = tint_texel_at(cell);
    float luma = surface_texel_at(cell).a;
    float purple = luma - tint.g;
    vec3 colour = vec3(purple + tint.r, luma + tint.g - 0.502, purple - tint.r + 1.004);
    Surface surface = new_surface(tint.a > 0.45 ? BEACH : LAND, mute_greens(colour * colour), normal);
    surface.occlusion = OCCLUSION ? tint.b : 1.0;
    return surface;
}

#ifdef TEXTURED
// Returns a displaced position at which to sample the chunk's texels. The texels blend snow and stone into their
// neighbours over many cells. Moving the lookup to one side of that blend, according to a noise, gives them ragged
// edges. No edge is made sharper than a pixel, whose length in cells is `pixel_cells`.
vec2 crisp_cell(vec2 cell, float pixel_cells) {
    vec4 hard = hard_texel_at(cell);
    bool is_snow = hard.a > 0.02;
    vec3 mask = is_snow ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 1.0, 0.0);
    float fraction = dot(hard.rga, mask);
    if (fraction < 0.01 || fraction > 0.99 || pixel_cells > 0.9) return cell;

    // Three samples, on a triangle around the cell, give the fraction's gradient. Within a cell of the chunk's border
    // it may be wrong, but there the move is short, and is checked below like any other.
    float east = dot(hard_texel_at(cell + vec2(1.0, 0.0)).rga, mask);
    float south_west = dot(hard_texel_at(cell + vec2(-0.5, 0.87)).rga, mask);
    float north_west = dot(hard_texel_at(cell + vec2(-0.5, -0.87)).rga, mask);
    vec2 slope = vec2((east - 0.5 * (south_west + north_west)) / 1.5, (south_west - north_west) / 1.74);
    float steepness = length(slope);
    float ragged = textureLod(u_noise, v_cell / 16.0, log2(1.0 + length(v_position) / v_cell_m / 40.0)).g - 0.5;
    float soft = 0.08 + pixel_cells * steepness;
    float target = smoothstep(-1.0, 1.0, (fraction + 0.7 * ragged - 0.5) / soft);
    float move = (target - fraction) * ramp(0.9, 0.25, pixel_cells) / (steepness * steepness + 2e-4);
    // The lookup must stay inside the chunk, which has none of its neighbours' texels.
    vec2 room = min(cell, 128.0 - cell);
    float max_move = min(min(room.x, room.y), 2.5) / max(steepness, 1e-4);
    vec2 moved = cell + slope * clamp(move, -max_move, max_move);
    // The move is rejected if it overshoots a small patch, or reaches from stone into snow.
    vec4 there = hard_texel_at(moved);
    bool is_better = abs(dot(there.rga, mask) - target) < abs(fraction - target) && (is_snow || there.a < 0.04);
    return is_better ? moved : cell;
}

// `footprint_m` is the size of a pixel for choosing mipmaps.
Surface dry_surface(vec4 surface_texel, float depth, vec3 face, float pixel_m, float footprint_m) {
    vec3 normal = texel_normal(surface_texel);
    float is_level = smoothstep(0.985, 0.997, normal.y);
    // On slopes, noise that is finer than a texel frays the edges of rock and snow, and perturbs the normal.
    float pixel_cells = pixel_m / v_cell_m;
    vec4 fray = (textureLod(u_noise, v_cell / 32.0, log2(pixel_cells) + 3.3) - 0.5) * ramp(0.97, 0.85, normal.y);
    normal = safe_normalize(normal + vec3(fray.b, 0.0, fray.a) * 0.5 * smoothstep(1.0, 4.0, v_cell_m));
    vec2 cell = crisp_cell(within_chunk(v_cell + fray.rg * 3.0), pixel_cells);

    Surface surface = plain_surface(cell, normal);
    surface.bareness = is_level * smoothstep(0.0, 0.03, surface.albedo.r - surface.albedo.g);
    // Bumps of the normal map must not catch the sun on a slope that faces away from it.
    surface.sunlight = smoothstep(-0.05, 0.12, dot(normal, to_light));
    apply_materials(surface, hard_texel_at(cell), soft_texel_at(cell), footprint_m);
    surface.gloss += 0.3 * smoothstep(-0.15, 0.0, depth);
    return surface;
}
#else
Surface dry_surface(vec4 surface_texel, float depth, vec3 face, float pixel_m, float footprint_m) {
    // Skirts show through the nearer water, so they must be lit like the water's surface.
    vec3 flat_normal = v_cell_m >= 2.0 && depth > 0.0 ? vec3(0.0, 1.0, 0.0) : face;
    Surface surface =
        plain_surface(FACETS ? v_facet : own_cell(face), FACETS || BLOCKS ? flat_normal : texel_normal(surface_texel));
    if (BLOCKS) surface.albedo = block_colour(surface.albedo, surface.normal);
    return surface;
}
#endif

// Adds the weather, and the effects of the water that lies on the ground.
void apply_water(inout Surface surface, float depth) {
    surface.albedo = apply_weather(surface.albedo, depth > 0.0 ? 0.0 : surface.normal.y);
    // The ground that occludes the sky also reflects light, and pale ground reflects more, which weakens the occlusion.
    surface.occlusion /= 1.0 - min(surface.albedo.g, 0.85) * (1.0 - surface.occlusion);
    // Wet ground is darker, and water takes the red out of what lies under it.
    surface.albedo *= (1.0 - clamp(0.25 + 1.25 * depth, 0.0, 0.25))
        * (1.0 - clamp(depth * 0.2, 0.0, 1.0) * vec3(0.75, 0.42, 0.35));
    surface.water_m = depth;
}

void main() {
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
    vec2 pixel_sides_m = vec2(length(ddx), length(ddy));
    float pixel_m = pixel_size_m(pixel_sides_m);
    vec3 face = face_normal(ddx, ddy);
#ifdef TEXTURED
    vec2 cell = within_chunk(v_cell);
#else
    vec2 cell = own_cell(face);
#endif
    vec4 surface_texel = surface_texel_at(cell);
    float depth = water_depth(surface_texel);

#ifndef FORWARD
    float path_m = depth * (2.0 - abs(safe_normalize(v_position).y));
    if (path_m > HIDING_PATH_M && submerged < 0.5) {
        write_surface(new_surface(DEEP_BED, vec3(0.0), vec3(0.0, 1.0, 0.0)), true);
        return;
    }
#endif
    // Shortening the longer side is a cheap substitute for anisotropic filtering.
    float footprint_m = sqrt(max(pixel_sides_m.x * max(pixel_sides_m.x, pixel_sides_m.y), 1e-12));
    bool is_by_sea = v_cell_m < 2.0 && is_sea(eye.y + v_position.y + depth);
    Surface surface = dry_surface(surface_texel, depth, face, pixel_m, footprint_m);
    surface.kind = is_by_sea ? surface.kind : LAND;
#ifndef TEXTURED
    if (LEVEL_COLOURS) {
        float level = log2(v_cell_m) + 2.0;
        surface.albedo = 0.04 + 0.8 * abs(fract(level * 0.37 + vec3(0.0, 0.33, 0.67)) - 0.5);
    }
#endif
    apply_water(surface, depth);
    write_surface(surface, true);
#ifdef WET
    frag_colour.rgb = under_far_water(frag_colour.rgb, water_texel_at(cell), face, pixel_m, v_fog);
#endif
}
