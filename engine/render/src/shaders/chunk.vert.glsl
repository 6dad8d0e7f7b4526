// Positions a vertex of a chunk's ground or water, and morphs it towards the parent chunk.

// The fields of a `Vertex`. The chunk's slot is stored above the one bit of its `skirt`.
layout(location = 0) in uvec4 a_cell;
layout(location = 1) in vec2 a_heights;

#ifndef DEPTH_ONLY
// The height of one texel, as a fraction of the height of a texture layer.
uniform float u_texel_height;

out vec2 v_cell;
flat out vec4 v_chunk;
flat out vec2 v_facet;
#endif

void main() {
    relay();
    Chunk chunk = chunk_in(int(a_cell.z >> 1u));
    vec2 cell = vec2(a_cell.xy);
    vec2 across = chunk.corner.xz + cell * chunk.cell_m;
    float height = mix(a_heights.x, a_heights.y, morph(chunk, across)) - float(a_cell.z & 1u) * chunk.skirt_m;
    if (RIPPLES && !BLOCKS && a_cell.w != 0u) {
        // The swell dies away before the far sea, which is flat, and around a swimmer or a boat, which float on the level.
        float distance_m = length(vec3(across - lod_centre, altitude));
        float is_last = float(chunk.cell_m >= 1.0);
        height += swell_m(eye.xz + across) * float(a_cell.w) / 255.0 * smoothstep(3.0, 11.0, distance_m)
            * ramp(300.0, 150.0, distance_m) * (1.0 - is_last * morph(chunk, across));
    }
    vec3 position = vec3(across.x, chunk.corner.y + height, across.y);
    if (BLOCKS) {
        // Faces overlap by a fraction of a pixel, which closes the pinholes at their T-junctions.
        ivec3 outward = ivec3(a_cell.w) >> ivec3(0, 2, 4);
        position += vec3((outward & 1) - (outward >> 1 & 1)) * length(position) * 0.0002;
    }
    write_position(position);
#ifndef DEPTH_ONLY
    v_cell = cell;
    v_chunk = vec4(chunk.cell_m, chunk.layer, chunk.block_cells, u_texel_height);
    v_facet = cell;
#endif
}
