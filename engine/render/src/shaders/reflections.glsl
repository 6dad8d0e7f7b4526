// Screen-space reflection and refraction for water, from the copy of the scene that has been drawn so far.

const int TRACE_STEPS = 16;
const int TRACE_BISECTIONS = 5;
// Water that is rougher than this shows no image of the land, so no ray is traced.
const float MAX_MIRROR_ROUGHNESS = 0.6;

// Traces a reflected ray from the water across the screen. Returns the screen coordinates of what it meets in xy. In z
// is 1 if that is the scene and 0 if it is the sky, and in w how well the screen shows it.
vec4 trace_reflection(vec3 direction) {
    vec3 start = project(v_position);
    vec3 vanishing = project(direction);
    if (vanishing.z < 0.05) return vec4(0.0);
    vec2 across = vanishing.xy - start.xy;
    vec2 room = mix(start.xy, 1.0 - start.xy, step(0.0, across)) / max(abs(across), 1e-6);
    float last = min(min(room.x, room.y), 1.0) * 0.99999;
    // How far the ray rises for each metre of view depth, at its start and at its vanishing point. A pixel's worth is
    // subtracted, so that the bed under the water itself does not count as a hit.
    vec2 rises = vec2(v_position.y / start.z, direction.y / vanishing.z) - 1.5 / float(textureSize(u_depths, 0).y);

    // The fractions of the way to the vanishing point between which the ray passes behind the scene. The loop steps
    // along until `after` is known, and then bisects.
    float before = 0.0;
    float after = -1.0;
    float steps = TEMPORAL ? dither() : 1.0;
    int bisections = 0;
    while (after < 0.0 ? steps < float(TRACE_STEPS) + 1.0 : bisections < TRACE_BISECTIONS) {
        float even = min(steps / float(TRACE_STEPS), 1.0);
        float fraction = after < 0.0 ? last * even * (1.75 - 0.75 * even) : 0.5 * (before + after);
        float depth_m = scene_depth_m(start.xy + across * fraction);
        // A surface that is nearer than the ray was one step ago only stands in front of the ray, and is not a hit.
        bool is_hit = depth_m * (1.0 - fraction) < start.z && depth_m < SKY_M
            && mix(rises.x, rises.y, fraction) * depth_m > v_position.y
            && (after > 0.0 || depth_m * (1.0 - before) > 0.8 * start.z);
        bisections += int(after > 0.0);
        after = is_hit ? max(fraction, 1e-6) : after;
        before = is_hit ? before : fraction;
        steps += 1.0;
    }
    vec2 screen = start.xy + across * (after > 0.0 ? after : 1.0);
    vec2 margin = min(screen, 1.0 - screen);
    return vec4(screen, after > 0.0, smoothstep(-0.02, 0.01, margin.x) * smoothstep(0.0, 0.06, margin.y));
}

// Adds clouds to the reflection of the bare sky. `mirrored` is the result of `trace_reflection`. The result leaves out
// the share of the reflection that shows land, which is returned in `land_share`.
vec3 reflected_clouds(vec3 bare_sky, vec3 direction, vec4 mirrored, float roughness, out float land_share) {
    float sharpness = ramp(MAX_MIRROR_ROUGHNESS, 0.05, roughness);
    land_share = sharpness * mirrored.w * mirrored.z;
    float traced_share = DEEP_CLOUDS ? sharpness * mirrored.w - land_share : 0.0;
    float flat_share = sharpness - land_share - traced_share;
    // Rough water reflects a wide area of the sky at once, including the clouds in it.
    vec3 sum = mix(bare_sky, ambient + 0.4 * cloud_light, CLOUDS ? 0.3 * cloud_cover : 0.0) * (1.0 - sharpness);
    if (flat_share > 0.0) sum += flat_share * (CLOUDS ? with_flat_clouds(bare_sky, direction) : bare_sky);
    if (traced_share > 0.0) {
        // The haze before reflected clouds is that of the bare sky, in proportion to their distance.
        vec4 traced = textureLod(u_clouds, mirrored.xy, 0.0);
        float clarity = exp(-traced.b / max(traced.a, 1e-4) * 0.012 * haze);
        sum += traced_share * (bare_sky + (cloud_radiance(traced.r, traced.g) - bare_sky * traced.a) * clarity);
    }
    return sum;
}

// The scene's colour at these screen coordinates, without `fog`, which lies between the eye and the water.
vec3 reflected_land(vec2 screen, vec4 fog) {
    return max(textureLod(u_scene, screen, 0.0).rgb - fog.rgb, 0.0) / max(1.0 - fog.a, 0.1);
}

// The colour of the bed at the point to which the ripples refract the view. Alpha is 0 where the bed is not
// visible there.
vec4 refracted_bed(WaterSurface surface, float depth) {
    vec3 straight = project(v_position);
    vec3 bent = project(v_position + vec3(surface.normal.x, 0.0, surface.normal.z) * min(depth, 1.5) * 1.2);
    bool is_seen = v_cell_m < 2.0 && scene_depth_m(bent.xy) > straight.z;
    return vec4(textureLod(u_scene, bent.xy, 0.0).rgb, 1.0) * float(is_seen) * smoothstep(0.0, 0.1, depth);
}
