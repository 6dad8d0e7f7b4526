// The colour of the sky, and of the air between the eye and the ground.

vec3 ambient() {
    return mix(zenith, horizon, 0.45) * 0.8 + glow * 0.07;
}

// Without sun, stars or clouds. Below the horizon it stays the horizon's colour, which is the haze's.
vec3 sky(vec3 way) {
    float low = 1.0 - max(way.y, 0.0);
    float low2 = low * low;
    float sunward = 0.5 + 0.5 * dot(way, to_sun);
    float near2 = sunward * sunward;
    float near8 = near2 * near2 * near2 * near2;
    float near32 = near8 * near8 * near8 * near8;
    return mix(zenith, horizon, low2 * low2 * (0.55 + 0.45 * low2))
        + glow * (low2 * low2 * low2 * (0.2 * near2 + 0.5 * near8) + 0.45 * near32);
}

vec3 murk() {
    return mix(shallow, deep, 0.55) * (ambient() + light * max(to_light.y, 0.0) * 0.6);
}

// The light that the air adds, and how much of the thing behind it is hidden.
vec4 air(vec3 at) {
    float reach = length(at);
    vec3 way = at / max(reach, 0.001);
    float thickness = reach * haze * 4.2e-5 * exp(-max(eye.y + 0.5 * at.y, 0.0) / 3200.0);
    if (HEIGHT_FOG) {
        float from = max(eye.y, 0.0) / 170.0;
        float to = max(eye.y + at.y, 0.0) / 170.0 + 0.001;
        float mean = abs(to - from) < 0.02 ? exp(-from) : (exp(-from) - exp(-to)) / (to - from);
        thickness += reach * haze * mean * mix(13e-5, 4e-5, smoothstep(0.1, 0.5, to_sun.y));
    }
    float rim = ramp(0.8 * view_distance, view_distance, length(at.xz));
    float hidden = 1.0 - exp(-thickness) * (1.0 - rim);
    // Thin haze is blue; only a great depth of it turns as pale as the horizon.
    vec3 colour = mix(mix(zenith, sky(way), 0.5), sky(way), hidden);
    return submerged > 0.5 ? vec4(murk(), 1.0) * (1.0 - exp(-0.15 - reach / 16.0)) : vec4(colour, 1.0) * hidden;
}
