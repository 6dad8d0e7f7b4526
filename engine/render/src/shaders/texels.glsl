// Declares the inputs that the ground and water shaders share, and samples their chunk's texels.

uniform sampler2DArray u_texels;
in vec2 v_cell;
flat in vec4 v_chunk;
#define v_cell_m v_chunk.x
#define v_layer v_chunk.y
#define v_block_cells v_chunk.z
#define v_cached_layer v_chunk.z
#define v_texel_height v_chunk.w

// Samples one layer of the chunk's texels. docs/library.md describes the layers.
vec4 texels(int layer, vec2 cell) {
    vec2 texel = vec2(1.0 / 129.0, v_texel_height);
    vec2 uv = (clamp(cell, 0.0, 128.0) + vec2(0.5, 0.5 + 129.0 * float(layer))) * texel;
    return textureLod(u_texels, vec3(uv, v_layer), 0.0);
}

// The cell whose texels colour this pixel. In the blocky style it is the centre of the block behind the face.
vec2 own_cell(vec3 face) {
    return BLOCKS ? (floor((v_cell - face.xz * 0.5) / v_block_cells) + 0.5) * v_block_cells : v_cell;
}

// Decodes the water's depth in metres from a texel of layer 1. It is negative on land.
float water_depth(vec4 surface_texel) {
    float stored = surface_texel.b * 2.0 - 1.0;
    return stored / (1.004 - abs(stored)) * (1.0 + 0.15 * v_cell_m);
}

bool is_sea(float level_m) {
    return abs(level_m) < 0.12 + 0.1 * v_cell_m;
}

// The size of a pixel on a surface, from the lengths of its two sides. The result is nearer to the long side than to
// the short one.
float pixel_size_m(vec2 sides) {
    return mix(sqrt(max(sides.x * sides.y, 1e-12)), max(sides.x, sides.y), 0.4);
}
