// Reads a part of a figure from the buffer texture that figures.rs writes.

uniform samplerBuffer u_parts;

// The values of `TransformMode` in programs/program.rs.
const int PLANT = 0;
const int BLOCKS_PLANT = 1;
const int BUILDING = 2;
const int FIGURE_PART = 3;
uniform int u_transform_mode;

struct Part {
    mat3 axes;
    vec3 centre;
    vec3 colour;
    // How far the part has moved since the previous frame. For the player's character, that leaves out the movement of
    // its feet.
    vec3 step_m;
    bool is_character;
};

// A part's four texels are the columns of its matrix. The last row holds its step, and then a whole number with seven
// bits for the square root of each channel of its colour. That number is negative for the player's character.
Part part_at(int id) {
    mat3x4 columns = mat3x4(texelFetch(u_parts, 4 * id), texelFetch(u_parts, 4 * id + 1),
        texelFetch(u_parts, 4 * id + 2));
    vec4 last = texelFetch(u_parts, 4 * id + 3);
    vec3 root = vec3(ivec3(abs(last.w)) >> ivec3(0, 7, 14) & 127) / 127.0;
    return Part(mat3(columns), last.xyz, root * root, vec3(columns[0].w, columns[1].w, columns[2].w), last.w < 0.0);
}
