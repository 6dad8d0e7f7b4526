// Reads a `ModelVertex` from the attributes, which hold it in both of the model's variants.

layout(location = 0) in vec4 a_first_position;
layout(location = 1) in vec4 a_first_normal;
layout(location = 2) in vec4 a_first_colour;
layout(location = 3) in vec4 a_first_tex_coord;
layout(location = 4) in vec4 a_second_position;
layout(location = 5) in vec4 a_second_normal;
layout(location = 6) in vec4 a_second_colour;
layout(location = 7) in vec4 a_second_tex_coord;

struct ModelVertex {
    vec4 position;
    vec4 normal;
    vec4 colour;
    vec4 tex_coord;
};

ModelVertex vertex_of(bool is_second) {
    if (is_second) return ModelVertex(a_second_position, a_second_normal, a_second_colour, a_second_tex_coord);
    return ModelVertex(a_first_position, a_first_normal, a_first_colour, a_first_tex_coord);
}
