// The sky with its sun, moon and stars.

in vec3 v_way;

// The most that a fair dawn has: `MIST_PER_M` in uniforms.rs.
const float FAIR_MIST = 8e-5;

void main() {
    vec3 way = unit(v_way);
    vec3 colour = sky(way);
    float risen = smoothstep(-0.012, 0.004, way.y);
    // About half the square of the angle to the light.
    float off = 1.0 - dot(way, to_light);
    colour += light * risen * (smoothstep(-8e-5, -5e-5, -off) * 40.0 + 1.6e-4 / (off + 1e-4) * smoothstep(-0.03, 0.0, -off) * (1.0 - 0.7 * night));
    if (night > 0.5) {
        float lot = max(hash(way * 330.0) - 0.985, 0.0) / 0.015;
        float star = (0.05 + lot * lot * lot * lot * lot) * step(0.001, lot) * (1.0 - smoothstep(0.1, 0.5, length(fract(way * 330.0) - 0.5)));
        colour += star * (night - 0.5) * smoothstep(0.0, 0.25, way.y);
    }
    if (CLOUDS && !DEEP_CLOUDS) colour = with_flat_clouds(colour, way);
    // From within a valley's mist, the low sky is hidden as the far land is.
    float overhead = HEIGHT_FOG ? max(mist - FAIR_MIST, 0.0) * mist_thins * exp(min(mist_floor - eye.y, 0.0) / mist_thins) : 0.0;
    if (overhead > 0.002) colour = mix(sky_table(way, HAZE_TABLE), colour, exp(-CLEARNESS * haze * overhead / max(way.y, 0.002)));
    if (submerged > 0.5) colour = mix(murk(), colour, 0.7 * smoothstep(0.3, 0.8, way.y));
    pixel = vec4(backdrop > 0.5 ? vec3(1.0, 0.0, 1.0) : without_bands(to_screen(colour)), 1.0);
}
