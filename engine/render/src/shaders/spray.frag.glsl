// Shades a puff of spray or smoke, which is blended over what is behind it.

in vec3 v_position;
in vec4 v_fog;
in vec4 v_puff;

void main() {
    float wisps = texture(u_noise, v_puff.xy * 0.12 + 7.0 * v_puff.z).g;
    float inside = max(1.0 - dot(v_puff.xy, v_puff.xy), 0.0);
    vec3 colour = 0.75 * (ambient + 0.6 * light * light_visibility(v_position, to_light, false));
    float opacity = min(inside * inside * smoothstep(0.15, 0.8, wisps) * v_puff.w, 1.0);
    frag_colour = vec4(fogged_scene_colour(colour, v_fog), 1.0) * bright_opacity(opacity);
}
