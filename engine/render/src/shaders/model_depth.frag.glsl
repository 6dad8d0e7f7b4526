// Draws a mesh into a shadow map, which stores only depth. The gaps between the leaves of a foliage card are discarded.

in vec4 v_tex_coord;

void main() {
    float coverage = coverage_of(texture(u_patterns, v_tex_coord.xyz).a, dFdx(v_tex_coord.xy), dFdy(v_tex_coord.xy));
    if (coverage < 0.5) discard;
}
