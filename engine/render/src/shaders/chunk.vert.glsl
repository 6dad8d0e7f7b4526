// Places a vertex of the ground or the water.

layout(location = 0) in vec4 a_cell;
layout(location = 1) in vec2 a_heights;

#ifndef DEPTH_ONLY
out vec3 v_at;
out vec2 v_cell;
out vec4 v_air;
#ifdef FACETS
flat out vec2 v_facet;
#endif
#endif

void main() {
    vec2 across = u_corner.xz + a_cell.xy * u_cell_m;
    float height = mix(a_heights.x, a_heights.y, morph(across)) - a_cell.z * u_skirt_m;
    vec3 at = vec3(across.x, u_corner.y + height, across.y);
#ifdef BLOCKS
    // Faces overlap by a fraction of a pixel, which closes the pinholes at their T-junctions.
    ivec3 outward = ivec3(a_cell.w) >> ivec3(0, 2, 4);
    at += vec3((outward & 1) - (outward >> 1 & 1)) * length(at) * 0.0002;
#endif
    gl_Position = u_to_clip * vec4(at, 1.0);
#ifndef DEPTH_ONLY
    v_at = at;
    v_cell = a_cell.xy;
    v_air = air(at);
#ifdef FACETS
    v_facet = a_cell.xy;
#endif
#endif
}
