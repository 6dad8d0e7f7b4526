// Water near the viewer, blended over its bed.

void main() {
    vec3 face = facet(dFdx(v_at), dFdy(v_at));
    vec4 form = texels(1, own_cell(face));
    float depth = depth_of(form);
#ifdef BLOCKS
    depth = max(depth, 0.9);
#endif
    vec4 surface = water(form, max(depth, 0.0), face);
    // From below, the sky shows overhead and the surface is a mirror farther off.
    if (submerged > 0.5) {
        float window = smoothstep(0.45, 0.8, unit(v_at).y + 0.15 * shimmer());
        surface = vec4(murk() * (1.3 + 1.6 * shimmer()), 1.0) * mix(0.95, 0.4, window);
    }
    pixel = water_to_screen(surface) * smoothstep(-0.01, 0.03, depth);
}
