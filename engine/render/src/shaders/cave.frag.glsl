// Works out the surface of a cave's rock, and of the rim around its mouth.

in vec4 v_normal;
// The colour, and in alpha the fraction of loose stones.
in vec4 v_colour;

void main() {
    vec3 ddx = dFdx(v_position);
    vec3 ddy = dFdy(v_position);
    vec3 normal = FACETS ? face_normal(ddx, ddy) : safe_normalize(v_normal.xyz);
    Surface surface = new_surface(CAVE, mute_greens(v_colour.rgb), normal);
    surface.occlusion = v_normal.w;
    // Shadow maps are too coarse, or absent, to keep the sun out.
    surface.sunlight = smoothstep(0.45, 0.85, v_normal.w) * smoothstep(-0.05, 0.12, dot(normal, to_light));
#ifdef TEXTURED
    float footprint_m = sqrt(max(length(ddx) * max(length(ddx), length(ddy)), 1e-12));
    apply_materials(surface, vec4(1.0 - v_colour.a, 0.6 * v_colour.a, 0.0, 0.0), vec4(0.4 * v_colour.a, 0.0, 0.0, 0.0),
        footprint_m);
#endif
    surface.albedo = mix(surface.albedo, apply_weather(surface.albedo, normal.y), smoothstep(0.8, 1.0, v_normal.w));
    write_surface(surface, true);
}
