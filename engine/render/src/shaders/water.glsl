// The shading of water, both where it is drawn on the ground's triangles and where it has a surface of its own.

struct WaterSurface {
    vec3 normal;
    float foam;
    float ice;
    // The strength of ripples that are too small to see, from 0 to 1. They blur reflections, and widen the sun's glint.
    float roughness;
    // The brightness of the foam. Falling water has white strands, with thinner veils between them.
    float whiteness;
};

bool is_sea(float level_m) {
    return abs(level_m) < 0.12 + 0.1 * v_cell_m;
}

// Computes the water's normal, foam, ice and roughness. `face` is the triangle's normal, and `pixel_m` is the length of
// a pixel on the triangle.
WaterSurface water_surface(vec4 surface_texel, float depth, vec3 face, float pixel_m) {
    WaterSurface surface = WaterSurface(vec3(0.0, 1.0, 0.0), max(2.0 * surface_texel.a - 1.0, 0.0),
        clamp(1.0 - 2.0 * surface_texel.a, 0.0, 1.0), 0.5, 0.62);
    if (!RIPPLES) return surface;
    // Far water is drawn on the ground's triangles. A vertical one among them is a skirt and not a waterfall, so it
    // must be shaded like the level surface.
    if (v_cell_m >= 2.0 && abs(face.y) < 0.01) face = vec3(0.0, 1.0, 0.0);
    vec2 position = eye.xz + v_position.xz;
    vec2 flow = flow_here();
    float speed = length(flow);
    float sea = float(is_sea(eye.y + v_position.y)) * ramp(0.5, 0.1, speed);
    float mip_level = log2(1.0 + pixel_m * 6.0);
    vec4 near = flow_noise(position, flow, 8.0, mip_level);
    vec4 far = flow_noise(position, flow, 64.0, max(mip_level - 3.0, 0.0));
    vec4 broad = textureLod(u_noise, position.yx / 1024.0 - time / 1024.0, max(mip_level - 7.0, 0.0));
    // A lake lies still between the patches that the wind ruffles.
    float agitation = mix(0.16 + 0.6 * smoothstep(0.45, 0.75, broad.g), 0.8 + 0.5 * broad.g, sea)
        + 0.3 * min(speed, 3.0);
    vec2 tilt = ((near.ba - 0.5) * 0.3 + (far.ba - 0.5) * 0.13) * agitation + (broad.ba - 0.5) * 0.03 * sea;
    tilt += sea * swell(position, broad.r + 0.3 * far.r, pixel_m) * 0.11 * smoothstep(0.0, 2.0, depth);
    surface.roughness = min(agitation, 1.0) * smoothstep(-1.5, 5.0, mip_level);

    // In a waterfall, the foam is drawn out into streaks that run downwards.
    float streak = textureLod(u_noise,
        vec2((position.x + position.y) / 4.0, (eye.y + v_position.y) / 32.0 + time / 4.0), 0.6 * mip_level).g;
    float sheer = ramp(0.9, 0.5, abs(face.y));
    float churn = mix(0.6 * near.g + 0.4 * far.g, streak, sheer);
    surface.foam =
        smoothstep(0.0, 0.45, surface.foam * 0.5 + 0.42 * sheer + 0.12 * min(speed, 1.0) + 1.5 * churn - 1.12);
    float strands = textureLod(u_noise,
        vec2((position.x + position.y) / 2.0, (eye.y + v_position.y) / 16.0 + time / 2.0), 0.6 * mip_level).r;
    surface.whiteness *= mix(1.0, 0.2 + 0.8 * smoothstep(0.3, 0.7, 0.5 * (streak + strands)), sheer);
    if (sea > 0.0) {
        float breakers = surf(position, depth, length(surface_texel.rg * 2.0 - 1.004)) * (1.0 - surface.ice)
            * ramp(24.0, 4.0, v_cell_m);
        surface.foam = max(surface.foam, sea * foam_pattern(position, breakers, 0.7 * mip_level));
    }
    surface.normal = safe_normalize(mix(vec3(tilt * (1.0 - surface.ice), 1.0).xzy, face * sign(face.y), 0.7 * sheer));
    surface.ice = min(smoothstep(0.3, 0.7, surface.ice + (far.g - 0.5) * 0.5 * step(0.01, surface.ice))
        * (0.8 + 0.25 * far.r), 1.0);
    return surface;
}

// The direction of the reflected view ray. Far ripples show only their sides that face the eye, which reflect the sky
// higher up.
vec3 reflection_direction(WaterSurface surface) {
    vec3 direction = reflect(safe_normalize(v_position), surface.normal);
    return safe_normalize(
        vec3(direction.x, abs(direction.y) + 0.002 + 0.17 * surface.roughness * surface.roughness, direction.z));
}

// The sky's colour in a reflected direction, without clouds or land.
vec3 reflected_sky(vec3 direction) {
    if (!RIPPLES && !REFLECTIONS)
        return mix(horizon + 0.3 * glow, ambient * vec3(0.6, 0.8, 1.1), min(2.2 * direction.y, 1.0));
    return sky(direction);
}

// The light that the water adds in rgb, and in alpha the fraction of its bed that it hides.
vec4 water(WaterSurface surface, float depth, vec3 reflected) {
    vec3 direction = safe_normalize(v_position);
    float visibility = light_visibility(v_position, vec3(0.0, 1.0, 0.0));
    vec3 daylight = ambient + light * max(to_light.y, 0.0) * visibility;
    float grazing = (1.0 - abs(dot(direction, surface.normal))) * (1.0 - 0.13 * surface.roughness);
    float fresnel = 0.025 + 0.9 * grazing * grazing * grazing * grazing * grazing;

    float path = depth * (1.0 + 1.5 * grazing);
    vec4 result = vec4(mix(shallow, deep, depth / (depth + 2.5)) * daylight * 0.38, 1.0) * path / (path + 1.3);
    result = mix(result, vec4(reflected, 1.0), fresnel);
    if (RIPPLES) {
        float sharpness = 1400.0 / (1.0 + 22.0 * surface.roughness);
        float glint = pow(max(dot(surface.normal, safe_normalize(to_light - direction)), 0.0), sharpness);
        result.rgb += light * visibility * glint * (0.05 + fresnel) * (1.0 + 0.02 * sharpness);
    }
    result = mix(result, vec4(vec3(0.5, 0.62, 0.7) * daylight, 1.0), surface.ice);
    vec3 on_foam = ambient + light * visibility * (0.25 + 0.75 * max(dot(surface.normal, to_light), 0.0));
    return mix(result, vec4(surface.whiteness * on_foam, 1.0), 0.93 * surface.foam);
}

// Converts the water's colour to a display colour that is to be blended over the bed's display colour. Near and far
// water both use this function, so that they match.
vec4 tone_map_water(vec4 colour, vec4 fog) {
    return vec4(tone_map(apply_fog(fog, colour.rgb / max(colour.a, 0.001))), 1.0) * min(colour.a * 1.15, 1.0);
}

// The fraction of a pixel that is water, which softens the shoreline.
float water_coverage(float depth) {
    return v_cell_m < 2.0 ? smoothstep(-0.01, 0.03, depth) : ramp(0.0, 0.03 + 0.01 * v_cell_m, depth);
}
