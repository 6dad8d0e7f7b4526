// Shades the sky, with its sun, moon and stars.

in vec3 v_direction;

// The maximum density of fair-weather mist, at dawn. This must match `MIST_PER_M` in uniforms.rs.
const float FAIR_MIST = 8e-5;

void main() {
    vec3 direction = safe_normalize(v_direction);
    vec3 colour = sky(direction);
    float risen = smoothstep(-0.012, 0.004, direction.y);
    // `off` is about half the square of the angle to the light.
    float off = 1.0 - dot(direction, to_light);
    colour += light * risen * (smoothstep(-8e-5, -5e-5, -off) * 40.0
        + 1.6e-4 / (off + 1e-4) * smoothstep(-0.03, 0.0, -off) * (1.0 - 0.7 * night));
    if (night > 0.5) {
        float random = max(hash(direction * 330.0) - 0.985, 0.0) / 0.015;
        float star = (0.05 + random * random * random * random * random) * step(0.001, random)
            * (1.0 - smoothstep(0.1, 0.5, length(fract(direction * 330.0) - 0.5)));
        colour += star * (night - 0.5) * smoothstep(0.0, 0.25, direction.y);
    }
    if (CLOUDS && !DEEP_CLOUDS) colour = with_flat_clouds(colour, direction);
    // Seen from within a valley's mist, the low sky is hidden just as the far land is.
    float overhead = HEIGHT_FOG ? max(mist - FAIR_MIST, 0.0) * mist_scale_height
        * exp(min(mist_floor - eye.y, 0.0) / mist_scale_height) : 0.0;
    if (overhead > 0.002)
        colour = mix(sample_sky_table(direction, HAZE_TABLE), colour,
        exp(-CLEARNESS * haze * overhead / max(direction.y, 0.002)));
    if (submerged > 0.5) colour = mix(underwater_colour(), colour, 0.7 * smoothstep(0.3, 0.8, direction.y));
    frag_colour = vec4(backdrop > 0.5 ? vec3(1.0, 0.0, 1.0) : dithered(tone_map(colour)), 1.0);
}
