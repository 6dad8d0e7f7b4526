// Declares the images that earlier passes have drawn, and converts between positions and screen coordinates.

uniform sampler2D u_scene;
uniform sampler2D u_depths;
// The G-buffer's image with each pixel's motion and kind of surface.
uniform sampler2D u_motions;
// The ray-marched clouds. cloud_tracing.frag.glsl describes the channels.
uniform sampler2D u_clouds;
// The result of the same pass in the previous frame.
uniform sampler2D u_history;

layout(std140) uniform Projection {
    mat4 to_view;
    // Transforms a position like `to_view`, but to the previous frame's view, without its jitter.
    mat4 to_previous_view;
    // The reciprocal of the view depth is linear in the depth buffer's value. These are that line's constant and slope,
    // in the near depth slice (xy) and in the far one (zw).
    vec4 depth_lines;
    // How far the player's character has moved since the previous frame.
    vec3 character_step;
    // The number of frames that the history may stand for, which is 0 when there is none.
    float history_frames;
    // How far this frame's scene is shifted, in its pixels. The ray-marched clouds are shifted by as many of theirs.
    vec2 jitter;
    // The same as `history_frames`, for the clouds.
    float cloud_history_frames;
    // 1 if nothing at all has changed since the previous frame, so that the history needs no checking.
    float is_frozen;
    // Rings that spread on the water: their x and z, their radius and their strength, which is negative for an eddy.
    vec4 ripples[24];
    int ripple_count;
};

const float SKY_M = 1e7;

vec2 screen_of(vec3 in_view) {
    return 0.5 + 0.5 * in_view.xy / max(in_view.z, 1e-6);
}

// Projects a position to screen coordinates from 0 to 1 (xy), and its view depth in metres (z).
vec3 project(vec3 position) {
    vec3 in_view = mat3(to_view) * position;
    return vec3(screen_of(in_view), in_view.z);
}

// The screen coordinates that a position had in the previous frame.
vec2 reproject(vec3 position) {
    return screen_of((to_previous_view * vec4(position, 1.0)).xyz);
}

bool is_on_screen(vec2 screen) {
    return screen == clamp(screen, 0.0, 1.0);
}

// Converts a value of the depth buffer to a view depth in metres.
float view_depth_m(float stored) {
    vec2 line = stored < 0.5 ? depth_lines.xy : depth_lines.zw;
    return stored >= 1.0 ? SKY_M : 1.0 / (line.x + line.y * stored);
}

// The scene's view depth in metres at these screen coordinates.
float scene_depth_m(vec2 screen) {
    return view_depth_m(textureLod(u_depths, screen, 0.0).r);
}
