// Water, blended over its bed.

void main() {
    vec3 along_x = dFdx(v_at);
    vec3 along_y = dFdy(v_at);
    vec3 face = facet(along_x, along_y);
    vec4 form = texels(1, own_cell(face));
    float depth = depth_of(form);
#ifdef BLOCKS
    if (v_cell_m < 2.0) depth = max(depth, 0.9);
#endif
    float wet = wetness(depth);
    if (wet <= 0.0) discard;
    depth = max(depth, 0.0);
    vec4 between = air_here();
    Surface surface = water_surface(form, depth, face, pixel_size_m(along_x, along_y));
    vec3 way = bounce(surface);
    vec3 mirrored = mirrored_sky(way);
    if (REFLECTIONS) {
        vec3 sharp = mirrored_scene(way, CLOUDS ? with_flat_clouds(mirrored, way) : mirrored, between);
        // Rough water mirrors a wide stretch of sky at once, with its share of cloud.
        vec3 blurred = mix(mirrored, ambient + 0.4 * cloud_light, CLOUDS ? 0.3 * cloud_cover : 0.0);
        mirrored = mix(sharp, blurred, 0.92 * smoothstep(0.05, 0.55, surface.roughness));
    }
    vec4 colour = water(surface, depth, mirrored);
    // From below, the sky shows overhead and the surface is a mirror farther off.
    if (submerged > 0.5) {
        float window = smoothstep(0.45, 0.8, unit(v_at).y + 0.15 * shimmer());
        colour = vec4(murk() * (1.3 + 1.6 * shimmer()), 1.0) * mix(0.95, 0.4, window);
    }
    pixel = water_to_screen(colour, between);
    if (REFLECTIONS) pixel += bent_bed(surface, depth) * (1.0 - pixel.a);
    pixel *= wet;
}
