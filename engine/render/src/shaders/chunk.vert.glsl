// Positions a vertex of a chunk's ground or water, and morphs it towards the parent chunk.

// The fields of a `Vertex`. The chunk's slot is stored above the one bit of its `skirt`.
layout(location = 0) in uvec4 a_cell;
layout(location = 1) in vec2 a_heights;

#ifndef DEPTH_ONLY
// The height of one texel, as a fraction of the height of a texture layer.
uniform float u_texel_height;

out vec3 v_position;
out vec2 v_cell;
out vec4 v_fog;
flat out vec4 v_chunk;
#ifdef FACETS
flat out vec2 v_facet;
#endif
#endif

// Far water is drawn over the same triangles as its ground, so both programs must compute identical depths.
invariant gl_Position;

void main() {
    relay();
    Chunk chunk = chunk_in(int(a_cell.z >> 1u));
    vec2 cell = vec2(a_cell.xy);
    vec2 across = chunk.corner.xz + cell * chunk.cell_m;
    float height = mix(a_heights.x, a_heights.y, morph(chunk, across)) - float(a_cell.z & 1u) * chunk.skirt_m;
    vec3 position = vec3(across.x, chunk.corner.y + height, across.y);
#ifdef BLOCKS
    // Faces overlap by a fraction of a pixel, which closes the pinholes at their T-junctions.
    ivec3 outward = ivec3(a_cell.w) >> ivec3(0, 2, 4);
    position += vec3((outward & 1) - (outward >> 1 & 1)) * length(position) * 0.0002;
#endif
    gl_Position = u_to_clip * vec4(position, 1.0);
#ifndef DEPTH_ONLY
    v_position = position;
    v_cell = cell;
    v_chunk = vec4(chunk.cell_m, chunk.layer, chunk.block_cells, u_texel_height);
#ifdef MATERIALS
    v_fog = vec4(0.0);
#else
    v_fog = aerial_perspective(position);
#endif
#ifdef FACETS
    v_facet = cell;
#endif
#endif
}
