// The ground, and far away the water on it.

#ifdef FACETS
flat in vec2 v_facet;
#endif

// A beach at this height over the sea, with the sheet of the last wave on it, and dark where the waves have been.
vec3 washed(vec3 colour, float height_m, vec3 daylight, float pixel_m) {
    vec2 at = eye.xz + v_at.xz;
    height_m += 0.09 * (textureLod(u_noise, at / 32.0, 0.0).r - 0.5);
    float under_m = swash_m(at) - height_m;
    float sheet = smoothstep(0.0, 0.012, under_m);
    float swept = ramp(0.42, 0.3, height_m);
    vec3 way = unit(v_at);
    float grazing = (1.0 + way.y) * (1.0 + way.y);
    colour = mix(colour * (1.0 - 0.4 * swept), mirrored_sky(vec3(way.x, abs(way.y), way.z)), grazing * grazing * (0.2 * swept + 0.3 * sheet));
    float foam = lace(at, 0.5 + 0.6 * ramp(0.07, 0.0, under_m), 0.7 * log2(1.0 + pixel_m * 6.0));
    return mix(colour, 0.62 * daylight, foam * sheet);
}

// Wet ground mirrors the sky at a low angle, and on what is bare and level the rain stands.
vec3 with_puddles(vec3 colour, vec3 normal, vec3 face, vec3 paint) {
    vec3 way = unit(v_at);
    float hollow = textureLod(u_noise, (eye.xz + v_at.xz) / 32.0, 0.0).g;
    float bare = ramp(0.0, 0.04, paint.r - paint.g) * ramp(0.985, 0.997, abs(face.y)) * ramp(90.0, 40.0, length(v_at));
    float puddle = bare * ramp(0.0, 0.03, hollow + 0.22 * soaked - 0.8) * (1.0 - fresh_snow);
    float grazing = 1.0 - max(-dot(way, mix(normal, vec3(0.0, 1.0, 0.0), puddle)), 0.0);
    float mirror = (0.04 + 0.9 * grazing * grazing * grazing * grazing) * mix(0.035 * soaked, 0.8, puddle);
    return mix(colour * (1.0 - 0.3 * puddle), mirrored_sky(vec3(way.x, abs(way.y), way.z)), mirror);
}

void main() {
    vec3 along_x = dFdx(v_at);
    vec3 along_y = dFdy(v_at);
    vec3 face = facet(along_x, along_y);
    float pixel_m = pixel_size_m(along_x, along_y);
#if defined(FACETS) || defined(BLOCKS)
    vec3 normal = face;
    vec2 cell = own_cell(normal);
    vec4 form = texels(1, cell);
    // Skirts show through the nearer water, and must be lit as the surface is.
    if (v_cell_m >= 2.0 && depth_of(form) > 0.0) normal = vec3(0.0, 1.0, 0.0);
#else
    vec2 cell = v_cell;
    vec4 form = texels(1, cell);
    vec2 lean = form.rg * 2.0 - 1.004;
    vec3 normal = vec3(lean.x, sqrt(max(1.0 - dot(lean, lean), 0.01)), lean.y);
#endif
#ifdef FACETS
    cell = v_facet;
#endif
#ifdef MATERIALS
    // On slopes, noise finer than a texel frays the edges of rock and snow, and roughens the light.
    vec4 fray = (texture(u_noise, v_cell / 32.0) - 0.5) * ramp(0.97, 0.85, normal.y);
    cell = crisp_cell(cell + fray.rg * 3.0, pixel_m / v_cell_m);
    normal = unit(normal + vec3(fray.b, 0.0, fray.a) * 0.5 * smoothstep(1.0, 4.0, v_cell_m));
#endif
    vec4 paint = texels(0, cell);
    vec3 colour = natural(paint.rgb * paint.rgb);
    float depth = depth_of(form);
    float lit = sunlit(v_at, normal);
    vec3 gleam = vec3(0.0);
#ifdef MATERIALS
    // Bumps cannot catch a sun that the slope itself has turned from.
    lit *= smoothstep(-0.05, 0.12, dot(normal, to_light));
    float gloss = (1.0 - apply_materials(cell, along_x, along_y, colour, normal)) + 0.3 * smoothstep(-0.15, 0.0, depth);
    gleam = light * lit * gloss * gloss * 0.2 * pow(max(dot(normal, unit(to_light - unit(v_at))), 0.0), 4.0 + 60.0 * gloss);
#endif
#ifdef BLOCKS
    float block = v_block_cells * v_cell_m;
    vec3 inside = eye + v_at - normal * 0.02 * block;
    // Grass shows earth on its sides, under a green fringe.
    float green = smoothstep(1.05, 1.3, colour.g / (colour.r + 0.001)) * step(normal.y, 0.5) * step(fract(inside.y), 0.75);
    colour = mix(colour, vec3(0.17, 0.11, 0.06), green * (1.0 - smoothstep(1.0, 4.0, block)));
    // A faint line round each top shows where one step ends and the next begins.
    vec2 off_middle = abs(fract(inside.xz / block) - 0.5);
    colour *= 1.0 - 0.16 * step(0.44, max(off_middle.x, off_middle.y)) * step(0.5, normal.y) * (1.0 - smoothstep(15.0, 50.0, length(v_at)));
    colour *= 0.92 + 0.16 * hash(inside / block) + 0.25 * (hash(inside * 8.0) - 0.5) * (1.0 - smoothstep(8.0, 60.0, length(v_at)));
#endif
    if (LEVEL_COLOURS) {
        float level = log2(v_cell_m) + 2.0;
        colour = 0.04 + 0.8 * abs(fract(level * 0.37 + vec3(0.0, 0.33, 0.67)) - 0.5);
    }
    colour = weathered(colour, depth > 0.0 ? 0.0 : normal.y);
    float open = OCCLUSION ? paint.a : 1.0;
    // What hides the sky also sends light, the more the paler it is.
    open /= 1.0 - min(colour.g, 0.85) * (1.0 - open);
    // Wet ground is darker, and water takes the red out of what lies under it.
    colour *= (1.0 - clamp(0.25 + 1.25 * depth, 0.0, 0.25)) * (1.0 - clamp(depth * 0.2, 0.0, 1.0) * vec3(0.75, 0.42, 0.35));
    if (RIPPLES && depth > 0.0) lit *= 1.0 + (shimmer() - 0.3) * min(depth * 1.5, 0.9);
    vec3 sunshine = light * lit * (0.5 + 0.5 * open);
    colour = colour * (sunshine * max(dot(normal, to_light), 0.0) + skylight(normal) * open + 0.22 * paint.g * paint.g * light * max(to_light.y, 0.0)) + gleam;
#ifdef MATERIALS
    if (soaked > 0.0 && depth <= 0.0) colour = with_puddles(colour, normal, face, paint.rgb);
#endif
    if (RIPPLES && v_cell_m < 2.0 && depth < 0.05 && depth > -0.6 && is_sea(eye.y + v_at.y + depth) && form.a > 0.45) {
        colour = washed(colour, -depth, ambient + sunshine * max(to_light.y, 0.0), pixel_m);
    }
    vec4 between = air_here();
    colour = to_screen(through(between, colour));
#ifdef WET
    if (depth > 0.0) {
        Surface surface = water_surface(form, depth, face, pixel_m);
        vec4 over = water_to_screen(water(surface, depth, mirrored_sky(bounce(surface))), between) * wetness(depth);
        colour = colour * (1.0 - over.a) + over.rgb;
    }
#endif
    pixel = vec4(colour, 1.0);
}
