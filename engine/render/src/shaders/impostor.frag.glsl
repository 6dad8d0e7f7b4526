// A baked picture of a plant, lit as its model would be. bake.frag.glsl has the channels.

uniform sampler2DArray u_pictures;

in vec4 v_place;
flat in vec3 v_back;
#ifdef DEPTH_ONLY
// The picture is not of the side that the light sees, so it is set back, or it would shade the model's sunny side.
const float SET_BACK = 0.1;
#else
in vec3 v_at;
in vec4 v_air;
flat in vec3 v_right;
flat in vec3 v_up;
flat in vec3 v_tint;
flat in float v_handed_over;
#endif

const vec3 NEXT_VIEW = vec3(0.2, 0.0, 0.0);
const vec3 NEXT_LAYER = vec3(0.0, 0.0, 1.0);

void main() {
    vec3 place = v_place.xyz;
    float blend = ramp(0.3, 0.7, v_place.w);
    vec4 paint = mix(texture(u_pictures, place), texture(u_pictures, place + NEXT_VIEW), blend);
    vec4 form = mix(texture(u_pictures, place + NEXT_LAYER), texture(u_pictures, place + NEXT_LAYER + NEXT_VIEW), blend);
    float coverage = paint.a;
    form /= max(coverage, 0.01);
    float nearness = 2.0 * form.b - 1.0;
#ifdef DEPTH_ONLY
    if (coverage < 0.5) discard;
    gl_FragDepth = clamp(gl_FragCoord.z + 0.5 * (u_to_clip * vec4(v_back, 0.0)).z * (nearness - SET_BACK), 0.0, 1.0);
#else
    if (coverage < coverage_cutoff || dither() >= v_handed_over) discard;
    vec2 lean = 2.0 * form.rg - 1.0;
    vec3 normal = unit(v_right * lean.x + v_up * lean.y + unit(v_back) * sqrt(max(0.9 - dot(lean, lean), 0.0)));
    vec3 bark = paint.rgb / coverage;
    float tinted = 2.0 * form.a;
    float leafy = clamp(tinted / (tinted + 8.0 * bark.r + 1e-3), 0.0, 1.0);
    vec3 at = v_at + v_back * nearness;
    vec3 colour = weathered(bark + v_tint * tinted, normal.y * (1.0 - 0.3 * leafy)) * prop_light(at, normal, leafy, sunlit(at, normal));
    pixel = vec4(to_screen(through(v_air, colour)), ramp(0.1, 0.8, coverage));
#endif
}
