// Shades a water surface, which is blended over its bed.

// Adds the boat's wake, and the eddies behind rocks. A wake is a row of spreading rings, which together make a V.
void add_ripples(inout WaterSurface surface) {
    vec3 disturbance = vec3(0.0);
    for (int index = 0; index < ripple_count; index++) {
        vec4 ripple = ripples[index];
        vec2 offset = v_position.xz - ripple.xy;
        float distance_m = length(offset) + 1e-3;
        float beyond_m = distance_m - ripple.z;
        float crest = max(ripple.w, 0.0) * max(1.0 - beyond_m * beyond_m, 0.0);
        float wash = max(ripple.w - 0.45, 0.0) * ramp(1.3, 0.2, distance_m);
        // An eddy's foam is two arms of a spiral that turns.
        float turn = 4.0 * distance_m - 1.5708 * time;
        float arm = dot(offset, vec2(cos(turn), sin(turn))) / distance_m;
        float eddy = max(-ripple.w, 0.0) * ramp(0.0, -0.7 * ripple.z, beyond_m) * (0.25 + 0.75 * arm * arm);
        disturbance.xy += offset * (0.3 * crest * sin(7.0 * beyond_m) - 0.2 * eddy) / distance_m;
        disturbance.z += 0.3 * crest * crest * crest + 1.1 * wash + 0.8 * eddy;
    }
    float foam = foam_pattern(eye.xz + v_position.xz, min(disturbance.z, 0.75), 0.0);
    surface.foam = max(surface.foam, foam * (1.0 - surface.ice));
    surface.normal = safe_normalize(surface.normal + vec3(disturbance.xy, 0.0).xzy);
}

void main() {
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
    vec3 face = face_normal(ddx, ddy);
    vec4 surface_texel = water_texel_at(own_cell(face));
    float depth = water_depth(surface_texel);
    if (BLOCKS && v_cell_m < 2.0) depth = max(depth, 0.9);
    float wet = water_coverage(depth);
    if (wet <= 0.0) discard;
    depth = max(depth, 0.0);
    WaterSurface surface = water_surface(surface_texel, depth, face, pixel_size_m(vec2(length(ddx), length(ddy))));
    if (ripple_count > 0) add_ripples(surface);
    vec3 direction = reflection_direction(surface);
    // The order of these steps keeps few values alive at once, which lets Intel's GPUs shade 16 pixels at a time.
    vec4 mirrored = REFLECTIONS && surface.roughness < MAX_MIRROR_ROUGHNESS ? trace_reflection(direction) : vec4(0.0);
    vec3 reflected = reflected_sky(direction);
    float land_share = 0.0;
    if (REFLECTIONS) reflected = reflected_clouds(reflected, direction, mirrored, surface.roughness, land_share);
#ifdef FORWARD
    vec4 fog = v_fog;
#else
    vec4 fog = aerial_perspective(v_position);
#endif
    if (land_share > 0.0) reflected += land_share * reflected_land(mirrored.xy, fog);
    vec4 colour = water_colour(surface, depth, reflected);
    // Seen from below, the surface shows the sky overhead, and is a mirror farther off.
    if (submerged > 0.5) {
        float net = caustics(v_position);
        float window = smoothstep(0.45, 0.8, safe_normalize(v_position).y + 0.15 * net);
        colour = vec4(underwater_colour() * (1.3 + 1.6 * net), 1.0) * mix(0.95, 0.4, window);
    }
    frag_colour = blended_water(colour, fog);
    if (REFLECTIONS) frag_colour += refracted_bed(surface, depth) * (1.0 - frag_colour.a);
    frag_colour *= wet;
}
