// Bakes one texel of an impostor's image. Empty texels are all zero, so a mipmap texel divided by its coverage is the
// true mean of the covered texels.

in vec3 v_position;
in vec3 v_normal;
in vec4 v_colour;
in vec3 v_tex_coord;

uniform bool u_is_faceted;

// The part of the colour that the prop's tint does not affect, and the coverage in alpha.
layout(location = 0) out vec4 albedo;
// The normal's right and up components, the depth towards the viewer, and half the factor on the prop's tint.
layout(location = 1) out vec4 normal_depth;

void main() {
    vec3 face = cross(dFdx(v_position), dFdy(v_position));
    vec4 pattern = texture(u_patterns, v_tex_coord, -1.0);
    float coverage = coverage_of(pattern.a, dFdx(v_tex_coord.xy), dFdy(v_tex_coord.xy));
    if (coverage < 0.45) discard;
    vec3 normal = safe_normalize(u_is_faceted ? face : v_normal);
    vec3 colour = v_colour.rgb * 2.0 * pattern.r;
    albedo = vec4(colour * (1.0 - v_colour.a), 1.0);
    normal_depth = vec4(0.5 + 0.5 * normal.xy, 1.0 - gl_FragCoord.z, 0.5 * colour.g * v_colour.a);
}
