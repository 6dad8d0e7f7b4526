// Declares the inputs that the ground and water shaders share, and samples their chunk's texels.

uniform sampler2DArray u_texels;
in vec3 v_position;
in vec2 v_cell;
in vec4 v_fog;
flat in vec4 v_chunk;
#define v_cell_m v_chunk.x
#define v_layer v_chunk.y
#define v_block_cells v_chunk.z
#define v_texel_height v_chunk.w

// Samples one layer of the chunk's texels. docs/library.md describes the layers.
vec4 texels(int layer, vec2 cell) {
    vec2 texel = vec2(1.0 / 129.0, v_texel_height);
    vec2 uv = (clamp(cell, 0.0, 128.0) + vec2(0.5, 0.5 + 129.0 * float(layer))) * texel;
    return textureLod(u_texels, vec3(uv, v_layer), 0.0);
}

// The cell whose texels colour this pixel. In the blocky style it is the centre of the block behind the face.
vec2 own_cell(vec3 face) {
#ifdef BLOCKS
    return (floor((v_cell - face.xz * 0.5) / v_block_cells) + 0.5) * v_block_cells;
#else
    return v_cell;
#endif
}

// Decodes the water's depth in metres from a texel of layer 1. It is negative on land.
float water_depth(vec4 surface_texel) {
    float stored = surface_texel.b * 2.0 - 1.0;
    return stored / (1.004 - abs(stored)) * (1.0 + 0.15 * v_cell_m);
}

// The fog in front of this pixel. Far triangles are large, so with materials it is computed per pixel instead of per
// vertex.
vec4 fog_here() {
#ifdef MATERIALS
    return aerial_perspective(v_position);
#else
    return v_fog;
#endif
}

// The velocity of the water's flow at this pixel, in metres per second.
vec2 flow_here() {
#ifdef MATERIALS
    return (texels(3, v_cell).ba * 2.0 - 1.004) * 7.0;
#else
    return vec2(0.0);
#endif
}

// The size of a pixel on a surface, from the screen-space derivatives of the position. The result is nearer to the
// pixel's long side than to its short one.
float pixel_size_m(vec3 ddx, vec3 ddy) {
    vec2 sides = vec2(length(ddx), length(ddy));
    return mix(sqrt(max(sides.x * sides.y, 0.0)), max(sides.x, sides.y), 0.4);
}
