// Shades a raindrop or a snowflake, which is blended over what is behind it.

in vec3 v_drop;

void main() {
    float inside = max(1.0 - dot(v_drop.xy, v_drop.xy), 0.0);
    frag_colour = vec4(tone_map(1.1 * ambient + 0.3 * light), 1.0) * min(1.5 * inside * v_drop.z, 1.0);
}
