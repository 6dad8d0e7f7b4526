// Positions a vertex of a cave's rock or water.

// The fields of a `CaveVertex`.
layout(location = 0) in vec2 a_steps;
layout(location = 1) in float a_height;
layout(location = 2) in vec4 a_normal;
layout(location = 3) in vec4 a_colour;

uniform int u_slot;

#ifndef DEPTH_ONLY
// The normal, and in w the square root of the daylight.
out vec4 v_normal;
out vec4 v_colour;
#endif

void main() {
    relay();
    Chunk chunk = chunk_in(u_slot);
    vec2 across = chunk.corner.xz + a_steps / 256.0 * chunk.cell_m;
    write_position(vec3(across.x, chunk.corner.y + a_height, across.y));
#ifndef DEPTH_ONLY
    v_normal = vec4(2.0 * a_normal.xyz - 1.0, a_normal.w);
    v_colour = vec4(a_colour.rgb * a_colour.rgb, a_colour.a);
#endif
#ifdef FORWARD
    v_fog *= a_normal.w * a_normal.w;
#endif
}
