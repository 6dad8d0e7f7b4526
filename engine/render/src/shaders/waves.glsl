// Animates water: ripples, currents and surf. All of them repeat with the periods of `eye` and `time`.

// One wave comes in every eight seconds.
const float SURF_PER_S = 0.125;

// Samples noise that moves with the flow. Two copies slide along, and each fades out before it jumps back.
vec4 flow_noise(vec2 position, vec2 flow, float size_m, float mip_level) {
    float phase = fract(time * 0.5);
    vec4 first = textureLod(u_noise, (position - flow * phase) / size_m + time / 64.0, mip_level);
    vec4 second = textureLod(u_noise,
        (position - flow * fract(phase + 0.5)) / size_m + 0.37 - time / vec2(128.0, 64.0), mip_level);
    return mix(first, second, abs(2.0 * phase - 1.0));
}

// The caustics: the net of bright lines that waves focus, from 0 to 1.
float caustics(vec3 from_eye) {
    vec2 position = (eye.xz + from_eye.xz) / 32.0;
    float crossing = textureLod(u_noise, position + time / 64.0, 0.0).g
        - textureLod(u_noise, vec2(position.y, -position.x) - time / 128.0, 0.0).g;
    return mix(0.3, 1.0 - smoothstep(0.0, 0.16, abs(crossing)), 1.0 / (1.0 + 0.002 * dot(from_eye, from_eye)));
}

// The phase of the surf over a bed of this depth, from 0 as one crest passes to 1 as the next arrives. Crests run
// parallel to the shore, and get closer together as the water gets shallower.
float surf_phase(vec2 position, float depth) {
    float along_shore = textureLod(u_noise, position / 512.0, 1.0).r;
    return fract(time * SURF_PER_S + 1.7 * sqrt(max(depth, 0.0)) + 1.6 * along_shore);
}

// The amount of foam on the sea at this position, before `foam_pattern` breaks it up.
float surf(vec2 position, float depth, float bed_slope) {
    float phase = surf_phase(position, depth);
    float behind_crest = smoothstep(0.0, 0.05, phase) * (1.0 - phase) * (1.0 - phase);
    float patchy = textureLod(u_noise, position / 128.0, 1.0).g;
    float breaking = ramp(1.0 + 2.6 * patchy, 0.5, depth);
    // Against steep rocks, the sea is thrown back and churns.
    float churning = smoothstep(0.25, 0.6, bed_slope) * ramp(4.0, 0.0, depth);
    return max(breaking * (0.22 + 0.85 * behind_crest), churning * (0.5 + 0.5 * behind_crest));
}

// How high the last wave has run up the beach, in metres. A wave runs up fast, and drains slowly.
float swash_m(vec2 position) {
    float phase = surf_phase(position, 0.0);
    return 0.34 * smoothstep(0.0, 0.25, phase) * ramp(1.0, 0.3, phase);
}

// The lacy pattern of foam for a given `amount` of it, from 0 to 1.
float foam_pattern(vec2 position, float amount, float mip_level) {
    float net = abs(textureLod(u_noise, position / 16.0 + time / 512.0, mip_level).g - 0.5)
        + abs(textureLod(u_noise, position.yx / 4.0, mip_level + 1.5).r - 0.5);
    return smoothstep(0.0, 0.4, amount - 0.18 - 1.25 * mix(net, 0.26, min(mip_level / 5.0, 1.0)));
}
