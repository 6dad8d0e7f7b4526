// One texel of a plant's picture. Empty texels are all zero, so a mipmap divided by its coverage is a true mean.

in vec3 v_at;
in vec3 v_normal;
in vec4 v_colour;

uniform bool u_is_faceted;

// The colour that is the same on every plant, and the coverage.
layout(location = 0) out vec4 paint;
// The normal to the right and up, how near it is, and half the factor on the plant's own colour.
layout(location = 1) out vec4 form;

void main() {
    vec3 face = cross(dFdx(v_at), dFdy(v_at));
    vec3 normal = unit(u_is_faceted ? face : v_normal);
    paint = vec4(v_colour.rgb * (1.0 - v_colour.a), 1.0);
    form = vec4(0.5 + 0.5 * normal.xy, 1.0 - gl_FragCoord.z, 0.5 * v_colour.g * v_colour.a);
}
