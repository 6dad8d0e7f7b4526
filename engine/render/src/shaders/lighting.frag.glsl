// Lights the G-buffer: shadows, sunlight, skylight and fog are computed once for each pixel that is not sky.

uniform sampler2D u_normals;

in vec3 v_direction;

const vec3 DEEP_BED_ALBEDO = vec3(0.03, 0.06, 0.05);

void main() {
    float pixel_rad = length(dFdy(v_direction));
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth_m = view_depth_m(texelFetch(u_depths, pixel, 0).r);
    if (depth_m >= SKY_M) discard;

    // Each texel is fetched only once it is needed. That keeps few values alive at once, which lets Intel's GPUs shade
    // 16 pixels at a time.
    PackedSurface stored = PackedSurface(vec4(0.0), vec4(0.0), texelFetch(u_motions, pixel, 0));
    int kind = unpack_kind(stored.motion);
    if (kind == DEEP_BED) {
        frag_colour = vec4(DEEP_BED_ALBEDO * (ambient + light * max(to_light.y, 0.0)), 1.0);
        return;
    }
    bool is_ground = kind < PROP;
    float distance_m = length(v_direction) * depth_m;
    vec3 direction = safe_normalize(v_direction);
    Wetting wetting = DRY;
    // The last argument is the size of a pixel on level ground.
    float pixel_m = pixel_rad * depth_m / (abs(direction.y) + 0.08);
    if (is_ground) wetting = wetting_of(unpack_surface(stored), v_direction * depth_m, pixel_m);

    stored.normal = texelFetch(u_normals, pixel, 0);
    Surface shape = unpack_surface(stored);
    float visibility = light_visibility(direction * (distance_m - (is_ground ? 0.0 : shape.relief_m)), shape.normal, true);

    stored.albedo = texelFetch(u_scene, pixel, 0);
    Surface surface = unpack_surface(stored);
    vec3 colour = lit(surface, is_ground, wetting, direction, distance_m, visibility);
    vec4 fog = aerial_perspective(direction * distance_m) * (kind == CAVE ? surface.occlusion * surface.occlusion : 1.0);
    frag_colour = vec4(fogged_scene_colour(colour, fog), steadiness(surface));
}
