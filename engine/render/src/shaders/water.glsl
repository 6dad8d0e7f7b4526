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
    // Only chunks with materials have the flow, which is in metres per second.
    vec2 flow = MATERIALS ? (soft_texel_at(within_chunk(v_cell)).ba * 2.0 - 1.004) * 7.0 : vec2(0.0);
    float speed = length(flow);
    float level_m = max(abs(eye.y + v_position.y) - (v_cell_m < 2.0 ? MAX_SWELL_M : 0.0), 0.0);
    float sea = float(is_sea(level_m)) * ramp(0.5, 0.1, speed);
    float mip_level = log2(1.0 + pixel_m * 6.0);
    vec4 broad = swell_noise(position, max(mip_level - 7.0, 0.0));
    // A lake lies still between the patches that the wind ruffles.
    float agitation = mix(0.16 + 0.6 * smoothstep(0.45, 0.75, broad.g), 0.8 + 0.5 * broad.g, sea)
        + 0.3 * min(speed, 3.0);
    surface.roughness = min(agitation, 1.0) * smoothstep(-1.5, 5.0, mip_level);
    vec4 far = flow_noise(position, flow, 64.0, mip_level + mip_bias - 3.0);
    vec2 tilt = (far.ba - 0.5) * 0.13 * agitation;
    if (sea > 0.0) {
        vec2 waves = swell(position, broad.r + 0.3 * far.r, pixel_m) * 0.11 * smoothstep(0.0, 2.0, depth);
        tilt += sea * ((broad.ba - 0.5) * 0.03 + waves);
    }
    float ice = surface.ice;
    surface.ice = min(smoothstep(0.3, 0.7, ice + (far.g - 0.5) * 0.5 * step(0.01, ice)) * (0.8 + 0.25 * far.r), 1.0);
    vec4 near = flow_noise(position, flow, 8.0, mip_level + mip_bias);
    tilt = (tilt + (near.ba - 0.5) * 0.3 * agitation) * (1.0 - ice);

    float churn = 0.6 * near.g + 0.4 * far.g;
    float sheer = ramp(0.9, 0.5, abs(face.y));
    if (sheer > 0.0) {
        // In a waterfall, the foam is drawn out into streaks that run downwards.
        vec2 on_fall = vec2((position.x + position.y) / 4.0, (eye.y + v_position.y) / 32.0 + time / 4.0);
        float streak = textureLod(u_noise, on_fall, 0.6 * mip_level).g;
        float strands = textureLod(u_noise, 2.0 * on_fall, 0.6 * mip_level).r;
        churn = mix(churn, streak, sheer);
        surface.whiteness *= mix(1.0, 0.2 + 0.8 * smoothstep(0.3, 0.7, 0.5 * (streak + strands)), sheer);
    }
    surface.foam =
        smoothstep(0.0, 0.45, surface.foam * 0.5 + 0.42 * sheer + 0.12 * min(speed, 1.0) + 1.5 * churn - 1.12);
    // Water that falls freely is full of air.
    float plunging = ramp(0.3, 0.12, abs(face.y));
    surface.foam = max(surface.foam, plunging * min(0.4 + churn, 1.0));
    surface.whiteness += 0.3 * plunging;
    if (sea > 0.0) {
        float breakers = surf(position, depth, length(surface_texel.rg * 2.0 - 1.004)) * (1.0 - ice)
            * ramp(24.0, 4.0, v_cell_m);
        surface.foam = max(surface.foam, sea * foam_pattern(position, breakers, 0.7 * mip_level));
    }
    surface.normal = safe_normalize(mix(vec3(tilt, 1.0).xzy, face * sign(face.y), 0.7 * sheer));
    return surface;
}

// The direction of the reflected view ray. Far ripples show only their sides that face the eye, which reflect the sky
// higher up.
vec3 reflection_direction(WaterSurface surface) {
    vec3 direction = reflect(safe_normalize(v_position), surface.normal);
    return safe_normalize(
        vec3(direction.x, abs(direction.y) + 0.002 + 0.17 * surface.roughness * surface.roughness, direction.z));
}

// The light that the water adds in rgb, and in alpha the fraction of its bed that it hides.
vec4 water_colour(WaterSurface surface, float depth, vec3 reflected) {
    vec3 direction = safe_normalize(v_position);
    float visibility = light_visibility(v_position, vec3(0.0, 1.0, 0.0), false);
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

// Adds the fog to the water's colour, and converts it to what is blended over the bed in the scene's image.
vec4 blended_water(vec4 colour, vec4 fog) {
    float opacity = min(colour.a * 1.15, 1.0);
#ifndef FORWARD
    // In linear light a bright bed shows through far more than in display colours.
    opacity += 0.9 * opacity * (1.0 - opacity) * smoothstep(0.1, 0.5, opacity);
#endif
    return vec4(fogged_scene_colour(colour.rgb / max(colour.a, 0.001), fog), 1.0) * opacity;
}

// The fraction of a pixel that is water, which softens the shoreline.
float water_coverage(float depth) {
    return v_cell_m < 2.0 ? smoothstep(-0.01, 0.03, depth) : ramp(0.0, 0.03 + 0.01 * v_cell_m, depth);
}

// Blends the water that lies on a chunk's own triangles, if there is any, over the colour of its bed.
vec3 under_far_water(vec3 bed, vec4 surface_texel, vec3 face, float pixel_m, vec4 fog) {
    float depth = water_depth(surface_texel);
    if (depth <= 0.0) return bed;
    WaterSurface surface = water_surface(surface_texel, depth, face, pixel_m);
    vec4 water = blended_water(water_colour(surface, depth, reflected_sky(reflection_direction(surface))), fog)
        * water_coverage(depth);
    return bed * (1.0 - water.a) + water.rgb;
}
