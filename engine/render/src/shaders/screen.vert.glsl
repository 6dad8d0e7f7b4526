// Draws one triangle over the whole screen, at the far plane. In this shader `u_to_clip` holds the camera's axes.

// The vector from the eye through the pixel, to a view depth of 1.
out vec3 v_direction;
out vec2 v_screen;

void main() {
    relay();
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    v_direction = mat3(u_to_clip) * vec3(corner, 1.0);
    v_screen = 0.5 + 0.5 * corner;
    gl_Position = vec4(corner, 1.0, 1.0);
}
