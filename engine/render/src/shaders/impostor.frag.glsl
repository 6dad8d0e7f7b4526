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
in vec3 v_position;
in vec4 v_fog;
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
    vec4 albedo = mix(texture(u_impostors, uv), texture(u_impostors, uv + NEXT_VIEW), blend);
    vec4 normal_depth =
        mix(texture(u_impostors, uv + NEXT_LAYER), texture(u_impostors, uv + NEXT_LAYER + NEXT_VIEW), blend);
    float coverage = albedo.a;
    normal_depth /= max(coverage, 0.01);
    float depth_offset = 2.0 * normal_depth.b - 1.0;
#ifdef DEPTH_ONLY
    if (coverage < 0.5) discard;
    gl_FragDepth =
        clamp(gl_FragCoord.z + 0.5 * (u_to_clip * vec4(v_back, 0.0)).z * (depth_offset - DEPTH_BIAS), 0.0, 1.0);
#else
    if (coverage < coverage_cutoff || dither() >= v_cross_fade) discard;
    vec2 tilt = 2.0 * normal_depth.rg - 1.0;
    vec3 normal = safe_normalize(v_right * tilt.x + v_up * tilt.y
        + safe_normalize(v_back) * sqrt(max(0.9 - dot(tilt, tilt), 0.0)));
    vec3 bark = albedo.rgb / coverage;
    float tinted = 2.0 * normal_depth.a;
    float translucency = clamp(tinted / (tinted + 8.0 * bark.r + 1e-3), 0.0, 1.0);
    vec3 position = v_position + v_back * depth_offset;
    vec3 colour = apply_weather(bark + v_tint * tinted, normal.y * (1.0 - 0.3 * translucency))
        * prop_light(position, normal, translucency, light_visibility(position, normal));
    frag_colour = vec4(tone_map(apply_fog(v_fog, colour)), ramp(0.1, 0.8, coverage));
#endif
}
