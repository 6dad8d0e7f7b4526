// The look of water, whether it is part of the ground or a surface of its own.

struct Surface {
    vec3 normal;
    float foam;
    float ice;
    // Ripples that are too small to see, from 0 to 1. They blur what it mirrors, and widen the sun's glint.
    float roughness;
    // How bright the foam is: falling water has ropes of white, with thinner veils between.
    float whiteness;
};

bool is_sea(float level_m) {
    return abs(level_m) < 0.12 + 0.1 * v_cell_m;
}

// `face` is the triangle's normal, and `pixel_m` the length of a pixel on it.
Surface water_surface(vec4 form, float depth, vec3 face, float pixel_m) {
    Surface surface = Surface(vec3(0.0, 1.0, 0.0), max(2.0 * form.a - 1.0, 0.0), clamp(1.0 - 2.0 * form.a, 0.0, 1.0), 0.5, 0.62);
    if (!RIPPLES) return surface;
    // Far water is drawn on the ground's triangles. A skirt among them is no fall, and must pass for the surface.
    if (v_cell_m >= 2.0 && abs(face.y) < 0.01) face = vec3(0.0, 1.0, 0.0);
    vec2 at = eye.xz + v_at.xz;
    vec2 flow = flow_here();
    float pace = length(flow);
    float sea = float(is_sea(eye.y + v_at.y)) * ramp(0.5, 0.1, pace);
    float blur = log2(1.0 + pixel_m * 6.0);
    vec4 near = drifting(at, flow, 8.0, blur);
    vec4 far = drifting(at, flow, 64.0, max(blur - 3.0, 0.0));
    vec4 broad = textureLod(u_noise, at.yx / 1024.0 - time / 1024.0, max(blur - 7.0, 0.0));
    // A lake lies still between the patches that the wind ruffles.
    float stir = mix(0.16 + 0.6 * smoothstep(0.45, 0.75, broad.g), 0.8 + 0.5 * broad.g, sea) + 0.3 * min(pace, 3.0);
    vec2 lean = ((near.ba - 0.5) * 0.3 + (far.ba - 0.5) * 0.13) * stir + (broad.ba - 0.5) * 0.03 * sea;
    lean += sea * swell(at, broad.r + 0.3 * far.r, pixel_m) * 0.11 * smoothstep(0.0, 2.0, depth);
    surface.roughness = min(stir, 1.0) * smoothstep(-1.5, 5.0, blur);

    // In a fall the foam is drawn out into streaks that run down.
    float streak = textureLod(u_noise, vec2((at.x + at.y) / 4.0, (eye.y + v_at.y) / 32.0 + time / 4.0), 0.6 * blur).g;
    float sheer = ramp(0.9, 0.5, abs(face.y));
    float churn = mix(0.6 * near.g + 0.4 * far.g, streak, sheer);
    surface.foam = smoothstep(0.0, 0.45, surface.foam * 0.5 + 0.42 * sheer + 0.12 * min(pace, 1.0) + 1.5 * churn - 1.12);
    float strands = textureLod(u_noise, vec2((at.x + at.y) / 2.0, (eye.y + v_at.y) / 16.0 + time / 2.0), 0.6 * blur).r;
    surface.whiteness *= mix(1.0, 0.2 + 0.8 * smoothstep(0.3, 0.7, 0.5 * (streak + strands)), sheer);
    if (sea > 0.0) {
        float breakers = surf(at, depth, length(form.rg * 2.0 - 1.004)) * (1.0 - surface.ice) * ramp(24.0, 4.0, v_cell_m);
        surface.foam = max(surface.foam, sea * lace(at, breakers, 0.7 * blur));
    }
    surface.normal = unit(mix(vec3(lean * (1.0 - surface.ice), 1.0).xzy, face * sign(face.y), 0.7 * sheer));
    surface.ice = min(smoothstep(0.3, 0.7, surface.ice + (far.g - 0.5) * 0.5 * step(0.01, surface.ice)) * (0.8 + 0.25 * far.r), 1.0);
    return surface;
}

// Far ripples show only the sides that face the eye, which mirror the sky higher up.
vec3 bounce(Surface surface) {
    vec3 way = reflect(unit(v_at), surface.normal);
    return unit(vec3(way.x, abs(way.y) + 0.002 + 0.17 * surface.roughness * surface.roughness, way.z));
}

// Without clouds or land.
vec3 mirrored_sky(vec3 way) {
    if (!RIPPLES && !REFLECTIONS) return mix(horizon + 0.3 * glow, ambient * vec3(0.6, 0.8, 1.1), min(2.2 * way.y, 1.0));
    return sky(way);
}

// The light that the water adds, and how much of its bed it hides.
vec4 water(Surface surface, float depth, vec3 mirrored) {
    vec3 way = unit(v_at);
    float lit = sunlit(v_at, vec3(0.0, 1.0, 0.0));
    vec3 daylight = ambient + light * max(to_light.y, 0.0) * lit;
    float grazing = (1.0 - abs(dot(way, surface.normal))) * (1.0 - 0.13 * surface.roughness);
    float mirror = 0.025 + 0.9 * grazing * grazing * grazing * grazing * grazing;

    float path = depth * (1.0 + 1.5 * grazing);
    vec4 result = vec4(mix(shallow, deep, depth / (depth + 2.5)) * daylight * 0.38, 1.0) * path / (path + 1.3);
    result = mix(result, vec4(mirrored, 1.0), mirror);
    if (RIPPLES) {
        float sharpness = 1400.0 / (1.0 + 22.0 * surface.roughness);
        float glint = pow(max(dot(surface.normal, unit(to_light - way)), 0.0), sharpness);
        result.rgb += light * lit * glint * (0.05 + mirror) * (1.0 + 0.02 * sharpness);
    }
    result = mix(result, vec4(vec3(0.5, 0.62, 0.7) * daylight, 1.0), surface.ice);
    vec3 on_foam = ambient + light * lit * (0.25 + 0.75 * max(dot(surface.normal, to_light), 0.0));
    return mix(result, vec4(surface.whiteness * on_foam, 1.0), 0.93 * surface.foam);
}

// To be laid over the bed's own screen colour. Near and far water both go this way, so that they match.
vec4 water_to_screen(vec4 colour, vec4 between) {
    return vec4(to_screen(through(between, colour.rgb / max(colour.a, 0.001))), 1.0) * min(colour.a * 1.15, 1.0);
}

// How much of a pixel at the waterline is water.
float wetness(float depth) {
    return v_cell_m < 2.0 ? smoothstep(-0.01, 0.03, depth) : ramp(0.0, 0.03 + 0.01 * v_cell_m, depth);
}
