// Lights a `Surface` at once, and writes its display colour. There are no shadows, and the fog is that of the vertices.

void write_surface(Surface surface, bool is_ground) {
    vec3 direction = safe_normalize(v_position);
    float pixel_m = 0.002 * length(v_position) / (abs(direction.y) + 0.08);
    Wetting wetting = DRY;
    if (is_ground) wetting = wetting_of(surface, v_position, pixel_m);
    vec3 colour = lit(surface, is_ground, wetting, direction, length(v_position), 1.0);
    frag_colour = vec4(fogged_scene_colour(colour, v_fog), steadiness(surface));
}
