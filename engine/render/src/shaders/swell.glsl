// The sea's swell, which is three trains of long waves. It repeats with the periods of `eye` and `time`.

const float TURN = 6.2831853;
// Each train has its number of waves in 4,096 m east and south, and its number of periods in 1,024 s.
const vec3 TRAINS[3] = vec3[](vec3(88.0, 31.0, 193.0), vec3(131.0, -67.0, 242.0), vec3(190.0, 240.0, 350.0));
// No wave is higher than this above sea level.
const float MAX_SWELL_M = 0.9;

// `bend` is a noise that keeps the crests from being straight.
float swell_phase(int train, vec2 position, float bend) {
    return TURN * (dot(position, TRAINS[train].xy / 4096.0) - fract(time / 1024.0 * TRAINS[train].z))
        + bend * float(3 + 2 * train);
}

// The noise that bends the swell, and that ruffles lakes.
vec4 swell_noise(vec2 position, float mip_level) {
    return textureLod(u_noise, position.yx / 1024.0 - time / 1024.0, mip_level);
}

// The slope of the swell. Each train fades out where it would alias.
vec2 swell(vec2 position, float bend, float pixel_m) {
    vec2 slope = vec2(0.0);
    for (int train = 0; train < 3; train++) {
        vec2 waves = TRAINS[train].xy / 4096.0;
        slope += waves / length(waves) * cos(swell_phase(train, position, bend))
            * ramp(0.3, 0.05, pixel_m * length(waves)) / float(2 + train);
    }
    return slope;
}

// The height of the two longer trains. The third is too short for the water's triangles.
float swell_m(vec2 position) {
    float bend = swell_noise(position, 0.0).r + 0.15;
    return -0.58 * sin(swell_phase(0, position, bend)) - 0.27 * sin(swell_phase(1, position, bend));
}
