// What has been drawn so far, and the way between places and pixels.

uniform sampler2D u_scene;
uniform sampler2D u_depths;
// cloud_tracing.frag.glsl has the channels.
uniform sampler2D u_clouds;

layout(std140) uniform Projection {
    mat4 to_lens;
    // Near and far, of each slice.
    vec4 planes;
};

const float SKY_M = 1e7;

// From 0 to 1 across the picture and up it, and in metres ahead.
vec3 on_screen(vec3 at) {
    vec3 seen = mat3(to_lens) * at;
    return vec3(0.5 + 0.5 * seen.xy / max(seen.z, 1e-6), seen.z);
}

// How far ahead the scene is.
float scene_m(vec2 place) {
    float stored = textureLod(u_depths, place, 0.0).r;
    vec2 slice = stored < 0.5 ? planes.xy : planes.zw;
    float share = 2.0 * stored - step(0.5, stored);
    return stored >= 1.0 ? SKY_M : slice.x / (1.0 - share + share * slice.x / slice.y);
}

// What the depth buffer holds for something this far ahead in the far slice.
float stored_depth(float ahead_m) {
    return 0.5 + 0.5 * clamp((1.0 - planes.z / ahead_m) / (1.0 - planes.z / planes.w), 0.0, 0.9999);
}

// The traced clouds' colour and cover along a way, from their texel.
vec4 traced_clouds(vec3 way, vec4 traced, out float reach) {
    vec3 mean = traced.rgb / max(traced.a, 1e-4);
    reach = mean.b * 1000.0;
    return cloud_colour(way * reach, mean.r, mean.g, traced.a);
}
