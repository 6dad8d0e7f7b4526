// Shades the sky, with its sun, moon and stars.

in vec3 v_direction;

void main() {
    vec3 direction = safe_normalize(v_direction);
    vec3 colour = sky(direction) + light * disc_and_halo(direction);
    if (night > 0.5) {
        float random = max(hash(direction * 330.0) - 0.985, 0.0) / 0.015;
        float star = (0.05 + random * random * random * random * random) * step(0.001, random)
            * (1.0 - smoothstep(0.1, 0.5, length(fract(direction * 330.0) - 0.5)));
        colour += star * (night - 0.5) * smoothstep(0.0, 0.25, direction.y);
    }
    if (CLOUDS) colour = mix(colour, cloud_radiance(0.55, 0.9), bright_opacity(cirrus_cover(direction)));
    if (CLOUDS && !DEEP_CLOUDS) colour = with_flat_clouds(colour, direction);
    float shown = sky_through_mist(direction);
    if (shown < 1.0) colour = mix(sample_sky_table(direction, HAZE_TABLE), colour, shown);
    if (submerged > 0.5) colour = mix(underwater_colour(), colour, 0.7 * smoothstep(0.3, 0.8, direction.y));
    frag_colour = vec4(scene_colour(backdrop > 0.5 ? vec3(100.0, 0.0, 100.0) : colour), 1.0);
#ifdef FORWARD
    frag_colour.rgb = dithered(frag_colour.rgb);
#endif
}
