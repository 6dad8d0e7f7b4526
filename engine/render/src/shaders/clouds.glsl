// Shades clouds, and draws the flat cloud layer that replaces ray-marched clouds.

// The ambient light on clouds. In twilight the land is given more skylight than there really is. Clouds are not, so
// they stand dark against the sky.
vec3 cloud_ambient() {
    return ambient * (1.0 - 0.78 * ramp(0.0, -0.05, to_sun.y) * ramp(-0.4, -0.1, to_sun.y));
}

// The colour of a cloud, from the fractions of sunlight and skylight that it sends to the eye. Far clouds fade into the
// sky.
vec4 cloud_colour(vec3 position, float sun_fraction, float sky_fraction, float cover) {
    float distance_m = length(position);
    vec3 direction = position / max(distance_m, 0.001);
    vec3 transmitted = transmittance(position, distance_m);
    vec3 cloud_radiance = cloud_light * sun_fraction + (cloud_ambient() * 1.25 + glow * 0.1) * sky_fraction;
    return vec4(cloud_radiance * transmitted + sample_sky_table(direction, HAZE_TABLE) * (1.0 - transmitted), cover);
}

vec3 with_flat_clouds(vec3 colour, vec3 direction) {
    float rise = CLOUD_BASE_M + 0.3 * CLOUD_DEPTH_M - eye.y;
    if (direction.y < 0.02 || rise < 0.0) return colour;
    vec2 position = direction.xz / (direction.y + 0.04) * rise;
    float thick = cloud(position);
    float cos_angle = max(dot(direction, to_light), 0.0);
    vec3 tone = cloud_ambient() * 1.1 + cloud_light * (0.42 + 0.3 * cos_angle * cos_angle)
        * clamp(1.0 - 3.0 * thick, 0.2, 1.0);
    // A closed deck of cloud is grey, and darker where it is thicker.
    tone *= mix(1.0, clamp(0.5 - 0.45 * thick, 0.2, 0.5), ramp(1.0, 1.35, cloud_cover));
    return mix(colour, tone, smoothstep(0.02, 0.16, thick) * smoothstep(0.02, 0.2, direction.y)
        * smoothstep(0.0, 600.0, rise));
}
