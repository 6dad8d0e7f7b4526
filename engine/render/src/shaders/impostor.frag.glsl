// Shades an impostor, the baked image of a plant, with the same lighting as its mesh. bake.frag.glsl describes the
// channels.

uniform sampler2DArray u_impostors;

in vec4 v_uv;
flat in vec3 v_back;
#ifdef DEPTH_ONLY
// The image does not show the side of the plant that the light sees. Its depth is therefore pushed back, or it would
// shadow the mesh's sunlit side.
const float DEPTH_BIAS = 0.1;
#else
in vec2 v_motion;
flat in vec3 v_right;
flat in vec3 v_up;
flat in vec3 v_tint;
flat in float v_cross_fade;
#endif

const vec3 NEXT_VIEW = vec3(0.2, 0.0, 0.0);
const vec3 NEXT_LAYER = vec3(0.0, 0.0, 1.0);

void main() {
    vec3 uv = v_uv.xyz;
    float blend = ramp(0.3, 0.7, v_uv.w);
#ifdef DEPTH_ONLY
    const float bias = 0.0;
#else
    float bias = TEMPORAL ? mip_bias : 0.0;
#endif
    vec4 albedo = mix(texture(u_impostors, uv, bias), texture(u_impostors, uv + NEXT_VIEW, bias), blend);
    uv += NEXT_LAYER;
    vec4 normal_depth = mix(texture(u_impostors, uv, bias), texture(u_impostors, uv + NEXT_VIEW, bias), blend);
    float coverage = albedo.a;
    normal_depth /= max(coverage, 0.01);
    float depth_offset = 2.0 * normal_depth.b - 1.0;
#ifdef DEPTH_ONLY
    if (coverage < 0.5) discard;
    gl_FragDepth =
        clamp(gl_FragCoord.z + 0.5 * (u_to_clip * vec4(v_back, 0.0)).z * (depth_offset - DEPTH_BIAS), 0.0, 1.0);
#else
    if (coverage < coverage_cutoff() || dither() >= v_cross_fade) discard;
    vec2 tilt = 2.0 * normal_depth.rg - 1.0;
    vec3 normal = safe_normalize(v_right * tilt.x + v_up * tilt.y
        + safe_normalize(v_back) * sqrt(max(0.9 - dot(tilt, tilt), 0.0)));
    vec3 bark = albedo.rgb / coverage;
    float tinted = 2.0 * normal_depth.a;
    float translucency = clamp(tinted / (tinted + 8.0 * bark.r + 1e-3), 0.0, 1.0);
    Surface surface =
        new_surface(PROP, apply_weather(bark + v_tint * tinted, normal.y * (1.0 - 0.3 * translucency)), normal);
    surface.translucency = translucency;
    surface.motion = v_motion;
    surface.relief_m = length(v_back) * depth_offset;
    write_surface(surface, false);
#endif
}
