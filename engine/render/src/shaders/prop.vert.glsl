// Places a vertex of a plant, rock, building or the character.

layout(location = 0) in vec4 a_position;
layout(location = 1) in vec4 a_normal;
layout(location = 2) in vec4 a_colour;
// The instance: a `Prop`.
layout(location = 3) in vec4 a_foot;
layout(location = 4) in vec3 a_axis;
layout(location = 5) in vec4 a_tint;

uniform mat4 u_part;

#ifndef DEPTH_ONLY
out vec3 v_at;
out vec4 v_normal;
out vec3 v_colour;
out vec4 v_air;
#endif

void main() {
    vec2 across = u_corner.xz + a_foot.xz;
    vec3 foot = vec3(across.x, u_corner.y + mix(a_foot.y, a_foot.w, morph(across)), across.y);
    vec3 local = (u_part * vec4(a_position.xyz, 1.0)).xyz;
    float scale = length(a_axis.xy);
    vec2 axis = a_axis.xy / scale;
    if (u_is_building) {
        local.y += local.x * a_axis.z;
    } else {
        local.xz *= 1.0 + a_axis.z;
        scale *= 1.0 - ramp(0.7 * u_gone_m, u_gone_m, length(foot));
        if (u_is_blocks) axis = vec2(1.0, 0.0);
    }
    mat3 turn = mat3(axis.x, 0.0, axis.y, 0.0, 1.0, 0.0, -axis.y, 0.0, axis.x);
    if (u_is_flat) {
        // Upright, but leaning back for a viewer who looks down.
        vec3 back = unit(u_facing * vec3(1.0, 0.45, 1.0) + vec3(1e-4, 0.0, 0.0));
        vec3 right = unit(vec3(back.z, 0.0, -back.x));
        turn = mat3(right * (axis.x < 0.0 ? -1.0 : 1.0), cross(back, right), back);
    }
    vec3 at = foot + turn * local * scale;
#ifdef WIND
    // Gusts roll over the land; the periods divide those of `eye` and `time`.
    float gust = sin(dot(eye.xz + across, vec2(0.098175, 0.049087)) - time * 1.1781);
    float flutter = sin(time * 2.7489 + a_axis.x * 9.0 + local.x + local.z);
    at.xz += a_position.w * scale * (vec2(0.9, 0.4) * (0.5 + 0.6 * gust) + vec2(0.25, -0.3) * flutter);
#endif
    gl_Position = u_to_clip * vec4(at, 1.0);
#ifndef DEPTH_ONLY
    v_at = at;
    v_normal = vec4(turn * unit(mat3(u_part) * a_normal.xyz), a_normal.w);
    v_colour = a_colour.rgb * mix(vec3(1.0), a_tint.rgb * a_tint.rgb, a_colour.a);
    v_air = air(at);
#endif
}
