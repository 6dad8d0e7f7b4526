// Shades a raindrop or a snowflake, which is blended over the display colours behind it. It is drawn after temporal
// anti-aliasing, which would erase it, and so does its own depth test.

in vec3 v_drop;
in vec3 v_clip;

void main() {
    if (scene_depth_m(screen_of(v_clip)) < v_clip.z) discard;
    float inside = max(1.0 - dot(v_drop.xy, v_drop.xy), 0.0);
    frag_colour = vec4(tone_map(1.1 * ambient + 0.3 * light), 1.0) * min(1.5 * inside * v_drop.z, 1.0);
}
