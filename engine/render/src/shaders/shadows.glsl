// The shadows of terrain, props and clouds, and the light of the lamp.

uniform sampler2DArrayShadow u_shadows;

layout(std140) uniform Cascades {
    mat4 shadow_maps[4];
    vec4 shadow_radii;
    vec4 shadow_layers;
};

// The fraction of the main light that the shadow maps let through to a point. With `is_soft`, four lookups are
// averaged.
float cascade_visibility(vec3 position, vec3 normal, bool is_soft) {
    // Near the rim of a cascade a growing share of the pixels uses the next one, and frames average to a cross-fade.
    float distance_m = length(position) * (1.1 + 0.27 * dither());
    int index = max(int(first_cascade), int(dot(step(shadow_radii, vec4(distance_m)), vec4(1.0))));
    if (index > 3) return 1.0;
    float texel_m = 2.0 * shadow_radii[index] * shadow_texel;
    vec3 mapped = (shadow_maps[index] * vec4(position + (normal * 1.2 + to_light) * texel_m, 1.0)).xyz * 0.5 + 0.5;
    vec4 lookup = vec4(mapped.xy, shadow_layers[index], min(mapped.z, 1.0));
    if (!is_soft) return texture(u_shadows, lookup);
    vec3 offset = vec3(0.65, -0.65, 0.0) * shadow_texel;
    return 0.25 * (texture(u_shadows, lookup + offset.xxzz) + texture(u_shadows, lookup + offset.xyzz)
        + texture(u_shadows, lookup + offset.yxzz) + texture(u_shadows, lookup + offset.yyzz));
}

// The fraction of the main light that reaches a point, after all shadows.
float light_visibility(vec3 position, vec3 normal, bool is_soft) {
    if (!SHADOWS) return 1.0;
    float visibility = cascade_visibility(position, normal, is_soft);
    if (CLOUDS) {
        float below = cloud_base + 0.2 * CLOUD_DEPTH_M - eye.y - position.y;
        float thick = cloud(position.xz + to_light.xz / max(to_light.y, 0.2) * below);
        visibility *= 1.0 - 0.72 * smoothstep(0.05, 0.16, thick) * smoothstep(-600.0, 0.0, below)
            * smoothstep(0.05, 0.3, to_light.y);
    }
    return visibility;
}

// The light that the lamp at the camera gives at a distance. It falls off more gently than a point's would, so that the near
// walls of a cave do not glare while a chamber stays black.
vec3 lamp_at(float distance_m) {
    return vec3(1.0, 0.8, 0.56) * (lamp_light * cave_exposure * 2.6 / (1.0 + distance_m * (0.1 + 0.012 * distance_m)));
}
