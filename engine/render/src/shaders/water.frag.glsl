// Shades a water surface, which is blended over its bed.

void main() {
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
    vec3 face = face_normal(ddx, ddy);
    vec4 surface_texel = texels(1, own_cell(face));
    float depth = water_depth(surface_texel);
#ifdef BLOCKS
    if (v_cell_m < 2.0) depth = max(depth, 0.9);
#endif
    float wet = water_coverage(depth);
    if (wet <= 0.0) discard;
    depth = max(depth, 0.0);
    vec4 fog = fog_here();
    WaterSurface surface = water_surface(surface_texel, depth, face, pixel_size_m(ddx, ddy));
    vec3 direction = reflection_direction(surface);
    vec3 reflected = reflected_sky(direction);
    if (REFLECTIONS) {
        vec3 sharp = trace_reflection(direction, CLOUDS ? with_flat_clouds(reflected, direction) : reflected, fog);
        // Rough water reflects a wide area of the sky at once, including the clouds in it.
        vec3 blurred = mix(reflected, ambient + 0.4 * cloud_light, CLOUDS ? 0.3 * cloud_cover : 0.0);
        reflected = mix(sharp, blurred, 0.92 * smoothstep(0.05, 0.55, surface.roughness));
    }
    vec4 colour = water(surface, depth, reflected);
    // Seen from below, the surface shows the sky overhead, and is a mirror farther off.
    if (submerged > 0.5) {
        float window = smoothstep(0.45, 0.8, safe_normalize(v_position).y + 0.15 * caustics());
        colour = vec4(underwater_colour() * (1.3 + 1.6 * caustics()), 1.0) * mix(0.95, 0.4, window);
    }
    frag_colour = tone_map_water(colour, fog);
    if (REFLECTIONS) frag_colour += refracted_bed(surface, depth) * (1.0 - frag_colour.a);
    frag_colour *= wet;
}
