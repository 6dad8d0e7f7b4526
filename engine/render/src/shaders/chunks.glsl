// The chunks that share one page of geometry.

struct Chunk {
    vec3 corner;
    float cell_m;
    // The distance at which it has become its parent.
    float morphed_m;
    float skirt_m;
    // Of its texels.
    float layer;
    float block_cells;
};

// Two rows to a slot: `ChunkUniforms` in uniforms.rs.
layout(std140) uniform Chunks {
    vec4 chunk_rows[256];
};

Chunk chunk_in(int slot) {
    vec4 first = chunk_rows[2 * slot];
    vec4 second = chunk_rows[2 * slot + 1];
    return Chunk(first.xyz, first.w, second.x, second.y, second.z, second.w);
}

// Measures distance as the choice of chunks does, so that a chunk has become its parent where they meet.
float morph(Chunk chunk, vec2 at) {
    return ramp(0.62 * chunk.morphed_m, 0.97 * chunk.morphed_m, length(vec3(at - focus, altitude)));
}
