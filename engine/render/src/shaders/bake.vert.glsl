// Places a corner of a model on its picture.

layout(location = 0) in vec4 a_position;
layout(location = 1) in vec4 a_normal;
layout(location = 2) in vec4 a_colour;

// From the model to the viewer's right, up and back.
uniform mat4 u_part;

out vec3 v_at;
out vec3 v_normal;
out vec4 v_colour;

void main() {
    gl_Position = u_to_clip * u_part * vec4(a_position.xyz, 1.0);
    v_at = mat3(u_part) * a_position.xyz;
    v_normal = mat3(u_part) * a_normal.xyz;
    v_colour = a_colour;
}
