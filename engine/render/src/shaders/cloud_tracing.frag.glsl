// Ray-marches the cloud layer, with one ray for every 16 pixels. Red and green get the fractions of sunlight and of
// skylight that reach the eye, and blue gets the clouds' distance in kilometres. All three are multiplied by the
// clouds' opacity, which goes in alpha.

uniform sampler3D u_cloud_noise;

in vec3 v_direction;
in vec2 v_screen;

const int STEPS = 56;
const float MAX_MARCH_M = 14000.0;
const float MAX_DISTANCE_M = 70000.0;
const float EXTINCTION_PER_M = 0.016;

// The base shape of the clouds, which is above 0 inside one. A cloud has a flat base, and the thicker it is the higher
// it rises.
float shape(vec3 position) {
    float height = (eye.y + position.y - cloud_base) / CLOUD_DEPTH_M;
    return min(cloud(position.xz), 0.42) - 0.4 * height * height - 0.1 * height - 0.12 * ramp(0.07, 0.0, height);
}

float detail_noise(vec3 position, float size_m) {
    return textureLod(u_cloud_noise, (position + vec3(cloud_offset.x, eye.y, cloud_offset.y)) / size_m, 0.0).r - 0.72;
}

float density(float inside) {
    return clamp(inside * 16.0, 0.0, 1.0);
}

// Whether ground that is nearer than `distance_m` covers this ray's pixels and their neighbours. Ground has no gaps
// below its outline but arches, so the ray's own pixel and two points above it tell.
bool is_behind_ground(float distance_m) {
    vec2 reach = 8.0 / vec2(textureSize(u_depths, 0));
    bool is_hidden = scene_depth_m(v_screen) < SKY_M;
    for (int side = -1; side <= 1; side += 2) {
        vec2 screen = v_screen + reach * vec2(side, 1.0);
        is_hidden = is_hidden && unpack_kind(textureLod(u_motions, screen, 0.0)) < PROP
            && scene_depth_m(screen) * length(v_direction) < 0.8 * distance_m;
    }
    return is_hidden;
}

void main() {
    vec3 direction = safe_normalize(v_direction);
    vec2 ends = (cloud_base - eye.y + vec2(0.0, CLOUD_DEPTH_M)) / (abs(direction.y) < 1e-4 ? 1e-4 : direction.y);
    float from = max(min(ends.x, ends.y), 0.0);
    float length_m = min(max(ends.x, ends.y) - from, MAX_MARCH_M + 0.2 * from);
    if (is_behind_ground(from)) length_m = 0.0;
    // Seen from above, clouds fade out at a shorter distance, because they would otherwise hide the far land.
    float max_distance_m = MAX_DISTANCE_M * mix(1.0, 0.55, ramp(0.0, 2.0 * CLOUD_DEPTH_M, eye.y - cloud_base));
    float cos_angle = dot(direction, to_light);
    float phase = 0.62 + 0.1 * cos_angle + 0.028 / (1.025 - cos_angle);

    vec4 sum = vec4(0.0);
    float step_m = length_m / float(STEPS);
    // Without temporal anti-aliasing, `dither` is the same in every frame.
    float distance_m = from + step_m * fract(dither() + (TEMPORAL ? 0.0 : 3.0 * jitter.x));
    for (int index = 0; index < STEPS && length_m > 0.0 && distance_m < max_distance_m && sum.a < 0.99; index++) {
        vec3 position = direction * distance_m;
        float inside = shape(position);
        if (inside > -0.04) {
            inside += 0.26 * detail_noise(position, 2048.0) + 0.11 * detail_noise(position, 512.0)
                + 0.04 * detail_noise(position, 128.0) * ramp(9000.0, 4000.0, distance_m);
            vec3 near = position + to_light * 110.0;
            float shade = 1.5 * density(shape(near) + 0.26 * detail_noise(near, 2048.0))
                + 2.2 * density(0.5 * shape(position + to_light * 380.0))
                + 2.5 * density(0.5 * shape(position + to_light * 900.0));
            // The second term stands for multiple scattering, which carries light much farther into a cloud.
            float sun_fraction = 0.75 * phase * exp(-shade) + 0.25 * exp(-0.3 * shade);
            float height = (eye.y + position.y - cloud_base) / CLOUD_DEPTH_M;
            float fade = ramp(60.0, 700.0, distance_m) * ramp(max_distance_m, 0.45 * max_distance_m, distance_m);
            float cover = (1.0 - exp(-EXTINCTION_PER_M * step_m * density(inside) * fade * fade)) * (1.0 - sum.a);
            sum += vec4(sun_fraction, 0.7 + 0.5 * height, distance_m / 1000.0, 1.0) * cover;
        }
        distance_m += step_m;
    }
    frag_colour = sum * ramp(max_distance_m, 0.6 * max_distance_m, 1000.0 * sum.b / max(sum.a, 1e-4));
}
