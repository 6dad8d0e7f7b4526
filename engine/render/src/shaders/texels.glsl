// Declares the inputs that the ground and water shaders share, and samples their chunk's texels.

uniform sampler2DArray u_texels;
in vec2 v_cell;
flat in vec4 v_chunk;
#define v_cell_m v_chunk.x
#define v_layer v_chunk.y
#define v_block_cells v_chunk.z
#define v_cached_layer v_chunk.z
#define v_texel_height v_chunk.w

// The functions below sample the parts of the chunk's texels, which compact_texels.rs describes.
vec4 texel_at(vec2 at) {
    return textureLod(u_texels, vec3(at * vec2(1.0 / 130.0, v_texel_height), v_layer), 0.0);
}

vec2 within_chunk(vec2 cell) {
    return clamp(cell, 0.0, 128.0);
}

// The normal's x and z, the water's depth, and the luma. `cell` must lie within the chunk, as it must for the others.
vec4 surface_texel_at(vec2 cell) {
    return texel_at(cell + 0.5);
}

// The orange and the green chroma, the ambient occlusion, and the ice or foam. Only the image of a chunk with materials
// has fewer than 258 rows, and its tints have half the resolution.
vec4 tint_texel_at(vec2 cell) {
    return texel_at(cell * (v_texel_height > 0.004 ? 0.5 : 1.0) + vec2(0.5, 129.5));
}

// The weights of rock, scree, sand and snow.
vec4 hard_texel_at(vec2 cell) {
    return texel_at(cell * 0.5 + vec2(65.5, 129.5));
}

// The weights of mud and forest floor, and the water's flow.
vec4 soft_texel_at(vec2 cell) {
    return texel_at(cell * 0.5 + (cell.y < 64.0 ? vec2(0.5, 194.5) : vec2(65.5, 162.5)));
}

// The cell whose texels colour this pixel. In the blocky style it is the centre of the block behind the face.
vec2 own_cell(vec3 face) {
    return within_chunk(BLOCKS ? (floor((v_cell - face.xz * 0.5) / v_block_cells) + 0.5) * v_block_cells : v_cell);
}

// Decodes the water's depth in metres from a texel of the surface. It is negative on land.
float water_depth(vec4 surface_texel) {
    float stored = surface_texel.b * 2.0 - 1.0;
    return stored / (1.004 - abs(stored)) * (1.0 + 0.15 * v_cell_m);
}

// The surface's texel as the water reads it, with the ice or foam in place of the luma.
vec4 water_texel_at(vec2 cell) {
    return vec4(surface_texel_at(cell).rgb, tint_texel_at(cell).a);
}

bool is_sea(float level_m) {
    return abs(level_m) < 0.12 + 0.1 * v_cell_m;
}

// The size of a pixel on a surface, from the lengths of its two sides. The result is nearer to the long side than to
// the short one.
float pixel_size_m(vec2 sides) {
    return mix(sqrt(max(sides.x * sides.y, 1e-12)), max(sides.x, sides.y), 0.4);
}
