// Lays the ray-marched clouds over the lit scene, wherever they are nearer than it, and tone-maps the result.

in vec3 v_direction;
in vec2 v_screen;

// Land within this distance of a cloud's mean depth shows through the cloud gradually.
const float SOFTNESS_M = 450.0;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 scene = texelFetch(u_scene, pixel, 0);
    if (DEEP_CLOUDS && submerged < 0.5 && backdrop < 0.5) {
        vec4 traced = textureLod(u_clouds, v_screen, 0.0);
        if (traced.a > 0.002) {
            float distance_m;
            vec4 clouds = traced_clouds(safe_normalize(v_direction), traced, distance_m);
            float front_m = max(distance_m - SOFTNESS_M, 0.3 * distance_m);
            float behind_m = view_depth_m(texelFetch(u_depths, pixel, 0).r) * length(v_direction);
            float cover = min(clouds.a * 1.01, 1.0) * ramp(front_m, front_m + 2.0 * SOFTNESS_M, behind_m);
            scene.rgb = mix(scene.rgb, clouds.rgb, bright_opacity(cover));
        }
    }
    frag_colour = vec4(dithered(tone_map(scene.rgb)), scene.a);
}
