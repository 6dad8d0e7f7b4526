// Transforms a model's vertex into one of its impostor's images.

// The transform from model space to view space, whose axes are the viewer's right, up and back.
uniform mat4 u_model_view;
uniform int u_model_variant;

out vec3 v_position;
out vec3 v_normal;
out vec4 v_colour;
out vec3 v_tex_coord;

void main() {
    ModelVertex vertex = vertex_of(u_model_variant == 1);
    gl_Position = u_to_clip * u_model_view * vec4(vertex.position.xyz, 1.0);
    v_position = mat3(u_model_view) * vertex.position.xyz;
    v_normal = mat3(u_model_view) * vertex.normal.xyz;
    v_colour = vertex.colour;
    v_tex_coord = vertex.tex_coord.xyz;
}
