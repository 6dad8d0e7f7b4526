// Plants, rocks, buildings and the character.

in vec3 v_at;
in vec4 v_normal;
in vec3 v_colour;
in vec4 v_air;

void main() {
    vec3 normal = unit(v_normal.xyz);
    float leafy = v_normal.w;
    vec3 colour = v_colour;
#ifdef FACETS
    vec3 face = facet(dFdx(v_at), dFdy(v_at));
    // Interpolation need not give a constant back exactly.
    if (abs(leafy - 0.5) > 0.01) normal = face;
#endif
#ifdef BLOCKS
    colour *= 1.0 + 0.5 * (hash((eye + v_at - normal * 0.01) * 4.0) - 0.5) * (1.0 - smoothstep(20.0, 120.0, length(v_at)));
#endif
#ifdef MATERIALS
    vec3 at = eye + v_at;
    vec4 grain = texture(u_noise, (at.xz + at.y * vec2(0.5, 0.25) + at.zx * 0.5 * vec2(1.0, -1.0)) * 0.5);
    colour *= mix(0.62 + 0.76 * grain.g, 1.0, min(2.0 * leafy, 1.0));
#endif
    pixel = vec4(to_screen(through(v_air, colour * prop_light(v_at, normal, leafy))), 1.0);
}
