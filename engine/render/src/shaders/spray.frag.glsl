// Shades a puff of spray or smoke, which is blended over what is behind it.

in vec3 v_position;
in vec4 v_fog;
in vec4 v_puff;

void main() {
    float wisps = texture(u_noise, v_puff.xy * 0.12 + 7.0 * v_puff.z).g;
    float inside = max(1.0 - dot(v_puff.xy, v_puff.xy), 0.0);
    vec3 colour = 0.75 * (ambient + 0.6 * light * light_visibility(v_position, to_light));
    frag_colour = vec4(tone_map(apply_fog(v_fog, colour)), 1.0)
        * min(inside * inside * smoothstep(0.15, 0.8, wisps) * v_puff.w, 1.0);
}
