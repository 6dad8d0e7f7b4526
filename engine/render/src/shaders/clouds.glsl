// The colour of clouds, and a flat layer of them.

// In twilight the land is given more of the sky's light than there is. Clouds are not, and stand dark against it.
vec3 cloud_ambient() {
    return ambient * (1.0 - 0.78 * ramp(0.0, -0.05, to_sun.y) * ramp(-0.4, -0.1, to_sun.y));
}

// From how much of the sun's light and of the sky's they send to the eye. Far off they fade into the sky.
vec4 cloud_colour(vec3 at, float sunny, float shady, float cover) {
    float reach = length(at);
    vec3 way = at / max(reach, 0.001);
    vec3 kept = transmittance(at, reach);
    vec3 own = cloud_light * sunny + (cloud_ambient() * 1.25 + glow * 0.1) * shady;
    return vec4(own * kept + sky_table(way, HAZE_TABLE) * (1.0 - kept), cover);
}

vec3 with_flat_clouds(vec3 colour, vec3 way) {
    float rise = CLOUD_BASE_M + 0.3 * CLOUD_DEPTH_M - eye.y;
    if (way.y < 0.02 || rise < 0.0) return colour;
    vec2 at = way.xz / (way.y + 0.04) * rise;
    float thick = cloud(at);
    float toward = max(dot(way, to_light), 0.0);
    vec3 tone = cloud_ambient() * 1.1 + cloud_light * (0.42 + 0.3 * toward * toward) * clamp(1.0 - 3.0 * thick, 0.2, 1.0);
    // A closed deck is grey, and the darker the thicker.
    tone *= mix(1.0, clamp(0.5 - 0.45 * thick, 0.2, 0.5), ramp(1.0, 1.35, cloud_cover));
    return mix(colour, tone, smoothstep(0.02, 0.16, thick) * smoothstep(0.02, 0.2, way.y) * smoothstep(0.0, 600.0, rise));
}
