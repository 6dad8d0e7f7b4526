// Screen-space reflection and refraction for water, from the copy of the scene that has been drawn so far.

const int TRACE_STEPS = 28;
const int TRACE_BISECTIONS = 5;

// Whether the ray has passed behind the scene, at `fraction` of its way across the screen to its vanishing point. The
// ray's view depth there is `start.z / (1 - fraction)`, and the scene's is `view_depth_m`. The ground under the water
// itself does not count as a hit, even though a pixel's depth is that of only one of its corners.
bool is_behind_scene(vec3 start, vec3 direction, float fraction, float view_depth_m) {
    float rise = mix(v_position.y / start.z, direction.y / project(direction).z, fraction);
    float pixel_rad = 1.5 / float(textureSize(u_depths, 0).y);
    return view_depth_m < min(start.z / (1.0 - fraction), SKY_M) && (rise - pixel_rad) * view_depth_m > v_position.y;
}

// Traces a reflected ray from the water across the screen. Returns `fallback` where the screen does not show what the
// ray hits.
vec3 trace_reflection(vec3 direction, vec3 fallback, vec4 fog) {
    vec3 start = project(v_position);
    vec3 vanishing = project(direction);
    if (vanishing.z < 0.05) return fallback;
    vec2 across = vanishing.xy - start.xy;
    vec2 room = mix(start.xy, 1.0 - start.xy, step(0.0, across)) / max(abs(across), 1e-6);
    float last = min(min(room.x, room.y), 1.0);

    float before = 0.0;
    float after = -1.0;
    for (int index = 1; index <= TRACE_STEPS && after < 0.0; index++) {
        float even = float(index) / float(TRACE_STEPS);
        float fraction = last * even * (1.0 + 0.75 * (1.0 - even)) * 0.99999;
        float view_depth_m = scene_depth_m(start.xy + across * fraction);
        // A surface that is nearer than the ray was one step ago only stands in front of the ray, and is not a hit.
        bool is_hit = is_behind_scene(start, direction, fraction, view_depth_m)
            && view_depth_m > 0.8 * start.z / (1.0 - before);
        after = is_hit ? fraction : after;
        before = is_hit ? before : fraction;
    }
    for (int index = 0; index < TRACE_BISECTIONS && after > 0.0; index++) {
        float fraction = 0.5 * (before + after);
        float view_depth_m = scene_depth_m(start.xy + across * fraction);
        bool is_hit = is_behind_scene(start, direction, fraction, view_depth_m);
        after = is_hit ? fraction : after;
        before = is_hit ? before : fraction;
    }

    vec2 screen = start.xy + across * (after > 0.0 ? after : 1.0);
    vec2 margin = min(screen, 1.0 - screen);
    vec3 found = fallback;
    if (after > 0.0) {
        // The scene's copy already includes the fog between the eye and the water, which is removed here.
        found = max(inverse_tone_map(textureLod(u_scene, screen, 0.0).rgb) - fog.rgb, 0.0) / max(1.0 - fog.a, 0.1);
    } else if (DEEP_CLOUDS) {
        float distance_m;
        vec4 clouds = traced_clouds(direction, textureLod(u_clouds, screen, 0.0), distance_m);
        found = mix(sky(direction), clouds.rgb, clouds.a);
    }
    return mix(fallback, found, smoothstep(-0.02, 0.01, margin.x) * smoothstep(0.0, 0.06, margin.y));
}

// The display colour of the bed at the point to which the ripples refract the view. Alpha is 0 where the bed is not
// visible there.
vec4 refracted_bed(WaterSurface surface, float depth) {
    vec3 straight = project(v_position);
    vec3 bent = project(v_position + vec3(surface.normal.x, 0.0, surface.normal.z) * min(depth, 1.5) * 1.2);
    bool is_seen = v_cell_m < 2.0 && scene_depth_m(bent.xy) > straight.z;
    return vec4(textureLod(u_scene, bent.xy, 0.0).rgb, 1.0) * float(is_seen) * smoothstep(0.0, 0.1, depth);
}
