// Blends the ray-marched clouds over the frame, wherever they are nearer than the scene.

in vec3 v_direction;

// Land within this distance of a cloud's mean depth shows through the cloud gradually.
const float SOFTNESS_M = 450.0;

void main() {
    vec3 direction = safe_normalize(v_direction);
    vec3 screen = project(direction);
    // Four taps smooth the noise that the ray march leaves.
    vec2 texel = 0.5 / vec2(textureSize(u_clouds, 0));
    vec4 traced = vec4(0.0);
    for (int tap = 0; tap < 4; tap++) {
        traced += 0.25 * textureLod(u_clouds, screen.xy + texel * (2.0 * vec2(tap & 1, tap >> 1) - 1.0), 0.0);
    }
    if (traced.a < 0.004 || submerged > 0.5 || backdrop > 0.5) discard;
    float distance_m;
    vec4 clouds = traced_clouds(direction, traced, distance_m);
    float front_m = max(distance_m - SOFTNESS_M, 0.3 * distance_m) * screen.z;
    float behind_m = scene_depth_m(screen.xy);
    // Geometry that is well in front of the cloud is left to the depth test, which handles each sample at a leaf's
    // edge.
    float shown = behind_m < 0.7 * front_m ? 1.0 : ramp(front_m, front_m + 2.0 * SOFTNESS_M, behind_m);
    gl_FragDepth = stored_depth(0.85 * front_m);
    frag_colour = vec4(dithered(tone_map(clouds.rgb)), 1.0) * min(clouds.a * 1.01, 1.0) * shown;
}
