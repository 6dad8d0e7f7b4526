// Reads a part of a figure, as figures/drawing.rs writes it.

uniform samplerBuffer u_parts;

// `Stance` in programs/program.rs.
const int PLANT = 0;
const int BLOCKS_PLANT = 1;
const int BUILDING = 2;
const int PART = 3;
uniform int u_stance;

struct Part {
    mat3 axes;
    vec3 middle;
    vec3 colour;
};

// Its four texels are the columns of its matrix, with its colour in the last row.
Part part_at(int number) {
    mat3x4 columns = mat3x4(texelFetch(u_parts, 4 * number), texelFetch(u_parts, 4 * number + 1), texelFetch(u_parts, 4 * number + 2));
    return Part(mat3(columns), texelFetch(u_parts, 4 * number + 3).xyz, vec3(columns[0].w, columns[1].w, columns[2].w));
}
