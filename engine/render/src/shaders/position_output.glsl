// The outputs that every vertex shader of the scene's geometry has.

#ifndef DEPTH_ONLY
out vec3 v_position;
#endif
#ifdef FORWARD
out vec4 v_fog;
#endif

// Far water is drawn over the same triangles as its ground, so both programs must compute identical depths.
invariant gl_Position;

void write_position(vec3 position) {
    gl_Position = u_to_clip * vec4(position, 1.0);
#ifndef DEPTH_ONLY
    v_position = position;
#endif
#ifdef FORWARD
    v_fog = vertex_fog(position);
#endif
}

// How far a vertex has moved across the screen, if it has moved by `step_m` in the world. Call `write_position` first.
vec2 screen_motion(vec3 step_m) {
    vec4 step = u_to_clip * vec4(step_m, 0.0);
    float depth_m = max(gl_Position.w, 0.1);
    return 0.5 * (step.xy - step.w * gl_Position.xy / depth_m) / depth_m;
}
