// Shades the meshes of plants, rocks, buildings and figures, and the billboards of far props.

in vec3 v_position;
in vec4 v_normal;
in vec3 v_colour;
in vec4 v_fog;
#ifndef OUTLINES
// The texture coordinates in xy, and the pattern's layer in z. For a window w is 1, or more if a lamp is lit behind it.
in vec4 v_tex_coord;
flat in float v_cross_fade;
#endif

const vec3 LAMPLIGHT = vec3(1.0, 0.5, 0.15);

void main() {
    vec3 normal = safe_normalize(v_normal.xyz);
    float translucency = v_normal.w;
    vec3 colour = v_colour;
    float coverage = 1.0;
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
#ifdef FACETS
    // Grass blades, whose translucency is 0.5, keep their normals. The tolerance is there because interpolation need
    // not reproduce a constant exactly.
    if (abs(translucency - 0.5) > 0.01) normal = face_normal(ddx, ddy);
#endif
    vec3 base_normal = normal;
#ifdef BLOCKS
    colour *= 1.0 + 0.5 * (hash((eye + v_position - normal * 0.01) * 4.0) - 0.5)
        * (1.0 - smoothstep(20.0, 120.0, length(v_position)));
#endif
#if !defined(OUTLINES) && !defined(FACETS) && !defined(BLOCKS)
    vec2 uv_ddx = dFdx(v_tex_coord.xy);
    vec2 uv_ddy = dFdy(v_tex_coord.xy);
    vec4 pattern = texture(u_patterns, v_tex_coord.xyz);
    coverage = coverage_of(pattern.a, uv_ddx, uv_ddy);
    // A foliage card fades out when it is seen edge on, where it would be a streak.
    if (translucency > 0.75 && v_tex_coord.z > 0.5)
        coverage *= smoothstep(0.06, 0.25, abs(dot(face_normal(ddx, ddy), safe_normalize(v_position))));
    if (coverage < coverage_cutoff || dither() < v_cross_fade) discard;
    colour *= 2.0 * pattern.r;
    // Pale leaves are young, and yellower.
    colour.r *= 1.0 + translucency * (pattern.r - 0.5);
#ifdef MATERIALS
    float handedness = sign(uv_ddx.x * uv_ddy.y - uv_ddx.y * uv_ddy.x);
    vec3 tangent = safe_normalize(ddx * uv_ddy.y - ddy * uv_ddx.y) * handedness;
    vec3 bitangent = safe_normalize(ddy * uv_ddx.x - ddx * uv_ddy.x) * handedness;
    normal = safe_normalize(normal + mat2x3(tangent, bitangent) * (2.0 * pattern.gb - 1.004));
#endif
#endif
    colour = apply_weather(colour, base_normal.y * (1.0 - 0.42 * translucency));
    float visibility = light_visibility(v_position, base_normal);
    colour *= prop_light(v_position, normal, translucency, visibility);
#ifdef MATERIALS
    float sheen = pow(max(dot(normal, safe_normalize(to_light - safe_normalize(v_position))), 0.0), 24.0);
    colour += light * visibility * sheen * 0.022 * step(0.75, translucency);
#endif
#ifndef OUTLINES
    if (v_tex_coord.w > 0.5) {
        float grazing = 1.0 - abs(dot(safe_normalize(v_position), normal));
        // Old glass is uneven, and reflects the sky above and the dark land below.
        float uneven = textureLod(u_noise, v_tex_coord.xy * 0.25, 0.0).g;
        float skyward = smoothstep(-0.1, 0.15, safe_normalize(v_position).y + 0.4 * (uneven - 0.5));
        colour += horizon * (0.05 + 0.5 * grazing * grazing * grazing) * (0.25 + 0.75 * skyward);
        colour += LAMPLIGHT * (v_tex_coord.w - 1.0) * (0.5 + uneven);
    }
#endif
    frag_colour = vec4(tone_map(apply_fog(v_fog, colour)), coverage);
}
