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
};

// A part's four texels are the columns of its matrix, with its colour in the last row.
Part part_at(int id) {
    mat3x4 columns = mat3x4(texelFetch(u_parts, 4 * id), texelFetch(u_parts, 4 * id + 1),
        texelFetch(u_parts, 4 * id + 2));
    return Part(mat3(columns), texelFetch(u_parts, 4 * id + 3).xyz, vec3(columns[0].w, columns[1].w, columns[2].w));
}
