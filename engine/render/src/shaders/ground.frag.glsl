// Shades the ground, and the far water that is drawn on the ground's own triangles.

#ifdef FACETS
flat in vec2 v_facet;
#endif

// Shades a beach at `height_m` above the sea. It adds the sheet of water from the last wave, and darkens the sand where
// waves have been.
vec3 apply_swash(vec3 colour, float height_m, vec3 daylight, float pixel_m) {
    vec2 position = eye.xz + v_position.xz;
    height_m += 0.09 * (textureLod(u_noise, position / 32.0, 0.0).r - 0.5);
    float under_m = swash_m(position) - height_m;
    float sheet = smoothstep(0.0, 0.012, under_m);
    float swept = ramp(0.42, 0.3, height_m);
    vec3 direction = safe_normalize(v_position);
    float grazing = (1.0 + direction.y) * (1.0 + direction.y);
    colour = mix(colour * (1.0 - 0.4 * swept), reflected_sky(vec3(direction.x, abs(direction.y), direction.z)),
        grazing * grazing * (0.2 * swept + 0.3 * sheet));
    float foam = foam_pattern(position, 0.5 + 0.6 * ramp(0.07, 0.0, under_m), 0.7 * log2(1.0 + pixel_m * 6.0));
    return mix(colour, 0.62 * daylight, foam * sheet);
}

// Makes wet ground reflect the sky at grazing angles, and adds puddles where the ground is bare and level.
vec3 with_puddles(vec3 colour, vec3 normal, vec3 face, vec3 colour_texel) {
    vec3 direction = safe_normalize(v_position);
    float hollow = textureLod(u_noise, (eye.xz + v_position.xz) / 32.0, 0.0).g;
    float bare = ramp(0.0, 0.04, colour_texel.r - colour_texel.g) * ramp(0.985, 0.997, abs(face.y))
        * ramp(90.0, 40.0, length(v_position));
    float puddle = bare * ramp(0.0, 0.03, hollow + 0.22 * wetness - 0.8) * (1.0 - fresh_snow);
    float grazing = 1.0 - max(-dot(direction, mix(normal, vec3(0.0, 1.0, 0.0), puddle)), 0.0);
    float fresnel = (0.04 + 0.9 * grazing * grazing * grazing * grazing) * mix(0.035 * wetness, 0.8, puddle);
    return mix(colour * (1.0 - 0.3 * puddle), reflected_sky(vec3(direction.x, abs(direction.y), direction.z)), fresnel);
}

void main() {
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
    vec3 face = face_normal(ddx, ddy);
    float pixel_m = pixel_size_m(ddx, ddy);
#if defined(FACETS) || defined(BLOCKS)
    vec3 normal = face;
    vec2 cell = own_cell(normal);
    vec4 surface_texel = texels(1, cell);
    // Skirts show through the nearer water, so they must be lit like the water's surface.
    if (v_cell_m >= 2.0 && water_depth(surface_texel) > 0.0) normal = vec3(0.0, 1.0, 0.0);
#else
    vec2 cell = v_cell;
    vec4 surface_texel = texels(1, cell);
    vec2 tilt = surface_texel.rg * 2.0 - 1.004;
    vec3 normal = vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 0.01)), tilt.y);
#endif
#ifdef FACETS
    cell = v_facet;
#endif
#ifdef MATERIALS
    // On slopes, noise that is finer than a texel frays the edges of rock and snow, and perturbs the normal.
    vec4 fray = (texture(u_noise, v_cell / 32.0) - 0.5) * ramp(0.97, 0.85, normal.y);
    cell = crisp_cell(cell + fray.rg * 3.0, pixel_m / v_cell_m);
    normal = safe_normalize(normal + vec3(fray.b, 0.0, fray.a) * 0.5 * smoothstep(1.0, 4.0, v_cell_m));
#endif
    vec4 colour_texel = texels(0, cell);
    vec3 colour = mute_greens(colour_texel.rgb * colour_texel.rgb);
    float depth = water_depth(surface_texel);
    float visibility = light_visibility(v_position, normal);
    vec3 specular = vec3(0.0);
#ifdef MATERIALS
    // Bumps of the normal map must not catch the sun on a slope that faces away from it.
    visibility *= smoothstep(-0.05, 0.12, dot(normal, to_light));
    float gloss = (1.0 - apply_materials(cell, ddx, ddy, colour, normal)) + 0.3 * smoothstep(-0.15, 0.0, depth);
    specular = light * visibility * gloss * gloss * 0.2
        * pow(max(dot(normal, safe_normalize(to_light - safe_normalize(v_position))), 0.0), 4.0 + 60.0 * gloss);
#endif
#ifdef BLOCKS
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
    colour *= 0.92 + 0.16 * hash(inside / block)
        + 0.25 * (hash(inside * 8.0) - 0.5) * (1.0 - smoothstep(8.0, 60.0, length(v_position)));
#endif
    if (LEVEL_COLOURS) {
        float level = log2(v_cell_m) + 2.0;
        colour = 0.04 + 0.8 * abs(fract(level * 0.37 + vec3(0.0, 0.33, 0.67)) - 0.5);
    }
    colour = apply_weather(colour, depth > 0.0 ? 0.0 : normal.y);
    float occlusion = OCCLUSION ? colour_texel.a : 1.0;
    // The ground that occludes the sky also reflects light, and pale ground reflects more, which weakens the occlusion.
    occlusion /= 1.0 - min(colour.g, 0.85) * (1.0 - occlusion);
    // Wet ground is darker, and water takes the red out of what lies under it.
    colour *= (1.0 - clamp(0.25 + 1.25 * depth, 0.0, 0.25))
        * (1.0 - clamp(depth * 0.2, 0.0, 1.0) * vec3(0.75, 0.42, 0.35));
    if (RIPPLES && depth > 0.0) visibility *= 1.0 + (caustics() - 0.3) * min(depth * 1.5, 0.9);
    vec3 sunshine = light * visibility * (0.5 + 0.5 * occlusion);
    colour = colour * (sunshine * max(dot(normal, to_light), 0.0) + skylight(normal) * occlusion
        + 0.22 * colour_texel.g * colour_texel.g * light * max(to_light.y, 0.0)) + specular;
#ifdef MATERIALS
    if (wetness > 0.0 && depth <= 0.0) colour = with_puddles(colour, normal, face, colour_texel.rgb);
#endif
    if (RIPPLES && v_cell_m < 2.0 && depth < 0.05 && depth > -0.6 && is_sea(eye.y + v_position.y + depth)
        && surface_texel.a > 0.45) {
        colour = apply_swash(colour, -depth, ambient + sunshine * max(to_light.y, 0.0), pixel_m);
    }
    vec4 fog = fog_here();
    colour = tone_map(apply_fog(fog, colour));
#ifdef WET
    if (depth > 0.0) {
        WaterSurface surface = water_surface(surface_texel, depth, face, pixel_m);
        vec4 over = tone_map_water(water(surface, depth, reflected_sky(reflection_direction(surface))), fog)
            * water_coverage(depth);
        colour = colour * (1.0 - over.a) + over.rgb;
    }
#endif
    frag_colour = vec4(colour, 1.0);
}
