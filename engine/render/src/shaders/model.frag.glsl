// Works out the surface of plants, rocks, buildings and figures. `OUTLINES` selects the billboards of far props.

in vec4 v_normal;
in vec3 v_colour;
in vec2 v_motion;
#ifndef OUTLINES
// The texture coordinates in xy, and the pattern's layer in z. For a window w is 1, or more if a lamp is lit behind it.
in vec4 v_tex_coord;
flat in float v_cross_fade;
flat in int v_mover;
#endif

void main() {
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
    vec3 face = face_normal(ddx, ddy);
    float translucency = v_normal.w;
    // Grass blades, whose translucency is 0.5, keep their normals in the flat style. The tolerance is there because
    // interpolation need not reproduce a constant exactly.
    bool is_faceted = FACETS && abs(translucency - 0.5) > 0.01;
    Surface surface = new_surface(PROP, v_colour, is_faceted ? face : safe_normalize(v_normal.xyz));
    surface.translucency = translucency;
    surface.motion = v_motion;
    float up = surface.normal.y;
    if (BLOCKS) {
        surface.albedo *= 1.0 + 0.5 * (hash((eye + v_position - surface.normal * 0.01) * 4.0) - 0.5)
            * (1.0 - smoothstep(20.0, 120.0, length(v_position)));
    }
#ifndef OUTLINES
    vec2 uv_ddx = dFdx(v_tex_coord.xy);
    vec2 uv_ddy = dFdy(v_tex_coord.xy);
    float bias = TEMPORAL ? mip_bias : 0.0;
    vec4 pattern = texture(u_patterns, v_tex_coord.xyz, bias);
    if (!FACETS && !BLOCKS) {
        float coverage = coverage_of(pattern.a, uv_ddx * exp2(bias), uv_ddy * exp2(bias));
        // A foliage card fades out when it is seen edge on, where it would be a streak.
        if (translucency > 0.75 && v_tex_coord.z > 0.5)
            coverage *= smoothstep(0.06, 0.25, abs(dot(face, safe_normalize(v_position))));
        if (coverage < coverage_cutoff() || dither() < v_cross_fade) discard;
        surface.albedo *= 2.0 * pattern.r;
        // Pale leaves are young, and yellower.
        surface.albedo.r *= 1.0 + translucency * (pattern.r - 0.5);
    }
    if (MATERIALS) {
        float handedness = sign(uv_ddx.x * uv_ddy.y - uv_ddx.y * uv_ddy.x);
        vec3 tangent = safe_normalize(ddx * uv_ddy.y - ddy * uv_ddx.y);
        vec3 bitangent = safe_normalize(ddy * uv_ddx.x - ddx * uv_ddy.x);
        vec2 tilt = (2.0 * pattern.gb - 1.004) * handedness;
        surface.normal = safe_normalize(surface.normal + mat2x3(tangent, bitangent) * tilt);
    }
    surface.kind = PROP + v_mover;
    if (v_tex_coord.w > 0.5) {
        // Old glass is uneven, and reflects the sky above and the dark land below.
        float uneven = textureLod(u_noise, v_tex_coord.xy * 0.25, 0.0).g;
        surface.mirror = 0.25 + 0.75 * smoothstep(-0.1, 0.15, safe_normalize(v_position).y + 0.4 * (uneven - 0.5));
        surface.lamp = max(v_tex_coord.w - 1.0, 0.0) * (0.5 + uneven);
    }
#endif
    surface.albedo = apply_weather(surface.albedo, up * (1.0 - 0.42 * translucency));
    write_surface(surface, false);
}
