// Gives the clouds' thickness, shades clouds, and draws the flat cloud layer that replaces ray-marched clouds.

const float CLOUD_DEPTH_M = 1500.0;

// The thickness of the cloud above a horizontal position. It is below 0 where the sky is clear.
float cloud(vec2 position) {
    vec2 uv = (position + cloud_offset) / 16384.0;
    // The large-scale weather is worth a lookup only where far clouds or their shadows are visible.
    float far_weight = float(SHADOWS || DEEP_CLOUDS);
    float weather = far_weight * (textureLod(u_noise, (position + cloud_change).yx / 65536.0, 0.0).g - 0.5);
    float front = far_weight * clamp(dot(position, cloud_gradient), -0.3, 0.3);
    return textureLod(u_noise, uv, 0.0).r + 0.4 * weather + sqrt(max(cloud_cover + front, 0.0)) - 1.27;
}

// The ambient light on clouds. In twilight the land is given more skylight than there really is. Clouds are not, so
// they stand dark against the sky.
vec3 cloud_ambient() {
    return ambient * (1.0 - 0.78 * ramp(0.0, -0.05, to_sun.y) * ramp(-0.4, -0.1, to_sun.y));
}

// The light of a cloud, from the fractions of sunlight and skylight that it sends to the eye.
vec3 cloud_radiance(float sun_fraction, float sky_fraction) {
    return cloud_light * sun_fraction + (cloud_ambient() * 1.25 + glow * 0.1) * sky_fraction;
}

// The colour of a cloud at `position`. Far clouds fade into the sky.
vec4 cloud_colour(vec3 position, float sun_fraction, float sky_fraction, float cover) {
    float distance_m = length(position);
    vec3 direction = position / max(distance_m, 0.001);
    vec3 transmitted = transmittance(position, distance_m);
    vec3 radiance = cloud_radiance(sun_fraction, sky_fraction);
    return vec4(radiance * transmitted + sample_sky_table(direction, HAZE_TABLE) * (1.0 - transmitted), cover);
}

// Decodes a texel of the ray-marched clouds into their colour and opacity in this direction, and their distance.
vec4 traced_clouds(vec3 direction, vec4 traced, out float distance_m) {
    vec3 mean = traced.rgb / max(traced.a, 1e-4);
    distance_m = mean.b * 1000.0;
    return cloud_colour(direction * distance_m, mean.r, mean.g, traced.a);
}

// A flat cloud of this thickness is as dark as any.
const float THICK_CLOUD = 0.3;

// The fraction of the sky in this direction that the flat cloud layer covers, and the cloud's thickness there.
float flat_cloud_cover(vec3 direction, out float thick) {
    float rise = cloud_base + 0.3 * CLOUD_DEPTH_M - eye.y;
    thick = cloud(direction.xz / (max(direction.y, 0.0) + 0.04) * rise);
    return smoothstep(0.02, 0.16, thick) * smoothstep(0.02, 0.2, direction.y) * smoothstep(0.0, 600.0, rise);
}

vec3 flat_cloud_colour(vec3 direction, float thick) {
    float cos_angle = max(dot(direction, to_light), 0.0);
    vec3 tone = cloud_ambient() * 1.1 + cloud_light * (0.42 + 0.3 * cos_angle * cos_angle)
        * clamp(1.0 - 3.0 * thick, 0.2, 1.0);
    // A closed deck of cloud is grey, and darker where it is thicker.
    return tone * mix(1.0, clamp(0.5 - 0.45 * thick, 0.2, 0.5), ramp(1.0, 1.35, cloud_cover));
}

// The fraction of the sky in this direction that cirrus hides. Its streaks are noise that is stretched and bent.
float cirrus_cover(vec3 direction) {
    vec2 uv = mat2(2.0, 1.0, -1.0, 2.0) * (direction.xz / (max(direction.y, 0.0) + 0.1) * 9000.0 + cloud_change) / 262144.0;
    vec2 patches = textureLod(u_noise, 2.0 * uv, 0.0).rg;
    float streaks = textureLod(u_noise, uv * vec2(1.0, 9.0) + 0.13 * patches.g, 0.0).g;
    float thick = 0.55 * patches.r + 0.45 * streaks + 0.24 * high_cloud - 0.68;
    return clamp(3.0 * thick, 0.0, 0.7) * min(5.0 * high_cloud, 1.0) * smoothstep(0.0, 0.2, direction.y)
        * ramp(9000.0, 7000.0, eye.y);
}

vec3 with_flat_clouds(vec3 colour, vec3 direction) {
    float thick;
    float cover = flat_cloud_cover(direction, thick);
    return mix(colour, flat_cloud_colour(direction, thick), cover);
}
