// Reads the scene and the clouds that have been drawn so far, and converts between positions and screen coordinates.

uniform sampler2D u_scene;
uniform sampler2D u_depths;
// The ray-marched clouds. cloud_tracing.frag.glsl describes the channels.
uniform sampler2D u_clouds;

layout(std140) uniform Projection {
    mat4 to_view;
    // The near and far planes of the near depth slice (xy) and of the far one (zw).
    vec4 planes;
};

const float SKY_M = 1e7;

// Projects a position to screen coordinates from 0 to 1 (xy), and its view depth in metres (z).
vec3 project(vec3 position) {
    vec3 in_view = mat3(to_view) * position;
    return vec3(0.5 + 0.5 * in_view.xy / max(in_view.z, 1e-6), in_view.z);
}

// The scene's view depth in metres at these screen coordinates.
float scene_depth_m(vec2 uv) {
    float stored = textureLod(u_depths, uv, 0.0).r;
    vec2 slice = stored < 0.5 ? planes.xy : planes.zw;
    float fraction = 2.0 * stored - step(0.5, stored);
    return stored >= 1.0 ? SKY_M : slice.x / (1.0 - fraction + fraction * slice.x / slice.y);
}

// The value that the depth buffer holds for this view depth in the far slice.
float stored_depth(float view_depth_m) {
    return 0.5 + 0.5 * clamp((1.0 - planes.z / view_depth_m) / (1.0 - planes.z / planes.w), 0.0, 0.9999);
}

// Decodes a texel of the ray-marched clouds into their colour and opacity in this direction, and their distance.
vec4 traced_clouds(vec3 direction, vec4 traced, out float distance_m) {
    vec3 mean = traced.rgb / max(traced.a, 1e-4);
    distance_m = mean.b * 1000.0;
    return cloud_colour(direction * distance_m, mean.r, mean.g, traced.a);
}
