// Reads the uniforms of the chunks that share one geometry page.

struct Chunk {
    vec3 corner;
    float cell_m;
    // The distance at which the chunk has fully morphed into its parent.
    float morphed_m;
    float skirt_m;
    // The layer of the array texture that holds the chunk's texels.
    float layer;
    // The side of a block in cells. The other styles have the chunk's layer of the light cache here.
    float block_cells;
};

// Each slot has two rows, which hold a `ChunkUniforms` of uniforms.rs.
layout(std140) uniform Chunks {
    vec4 chunk_rows[256];
};

Chunk chunk_in(int slot) {
    vec4 first = chunk_rows[2 * slot];
    vec4 second = chunk_rows[2 * slot + 1];
    return Chunk(first.xyz, first.w, second.x, second.y, second.z, second.w);
}

// The morph factor, from 0 for the chunk's own shape to 1 for its parent's. It measures distance as the streamer's LOD
// selection does, so that a chunk has its parent's shape where the two levels meet.
float morph(Chunk chunk, vec2 position) {
    return ramp(0.62 * chunk.morphed_m, 0.97 * chunk.morphed_m, length(vec3(position - lod_centre, altitude)));
}
