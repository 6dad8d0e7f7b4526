// Draws one triangle over a layer of the light cache, with a fragment for each texel of a chunk.

// The value of `v_chunk`: see texels.glsl.
uniform vec4 u_chunk;

out vec3 v_position;
out vec4 v_fog;
out vec2 v_cell;
flat out vec4 v_chunk;
flat out vec2 v_facet;

void main() {
    relay();
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
    v_cell = 129.0 * corner - 0.5;
    v_chunk = u_chunk;
    v_fog = vec4(0.0);
    // The cache is used only where the lit colour does not depend on these.
    v_position = vec3(0.0, -1.0, 0.0);
    v_facet = vec2(0.0);
}
