// Shades the water in a cave, which is blended over its bed. It reflects the cave's mouth and the lamp, and never the sky.

in vec4 v_normal;
// Alpha is the depth, as a fraction of three metres.
in vec4 v_colour;

void main() {
    vec3 direction = safe_normalize(v_position);
    float distance_m = length(v_position);
    vec2 ripples = flow_noise(eye.xz + v_position.xz, vec2(0.0), 8.0, log2(1.0 + 0.15 * distance_m)).ba - 0.5;
    vec3 normal = safe_normalize(vec3(0.16 * ripples, 1.0).xzy);
    float grazing = 1.0 - abs(dot(direction, normal));
    float daylight = v_normal.w * v_normal.w * cave_exposure;
    vec3 incident = (ambient + 0.3 * light * max(to_light.y, 0.0)) * daylight + 0.5 * lamp_at(distance_m);

    float depth_m = 3.0 * v_colour.a;
    float path_m = depth_m * (1.0 + 1.5 * grazing);
    vec4 colour = vec4(mix(shallow, deep, depth_m / (depth_m + 2.5)) * incident * 0.3, 1.0) * path_m / (path_m + 0.7);
    float fresnel = 0.03 + 0.8 * grazing * grazing * grazing * grazing;
    // What the ripples reflect is rock, which is brighter where they tilt towards the eye.
    vec3 reflected = incident * (0.12 + 1.3 * daylight * daylight) * clamp(1.0 - 9.0 * dot(normal.xz, direction.xz), 0.2, 2.0);
    colour = mix(colour, vec4(reflected, 1.0), fresnel) * smoothstep(0.0, 0.04, depth_m);
    frag_colour = vec4(scene_colour(colour.rgb / max(colour.a, 0.001)), 1.0) * colour.a;
}
