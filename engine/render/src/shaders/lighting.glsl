// Lights a `Surface`, and adds the water that moves over the ground: swash, caustics and puddles.

const vec3 LAMPLIGHT = vec3(1.0, 0.5, 0.15);
const vec3 UP = vec3(0.0, 1.0, 0.0);

// The ambient light on a surface, from the sky above and from the ground below.
vec3 skylight(vec3 normal) {
    vec3 bounced = light * vec3(0.075, 0.07, 0.045) * max(to_light.y, 0.0) * (1.0 - 0.8 * normal.y);
    vec3 from_glow = SHADOWS ? glow * 0.14 * max(dot(normal.xz, to_sun_xz), 0.0) : vec3(0.0);
    return ambient * (0.66 + 0.34 * normal.y) + bounced + from_glow;
}

// What moving water does to the ground.
struct Wetting {
    // Factors on the albedo and on the sunlight.
    float albedo;
    float sunlight;
    // The fractions of the pixel that are foam, and that are level water.
    float foam;
    float level;
    // How strongly the pixel reflects the sky.
    float mirror;
};

const Wetting DRY = Wetting(1.0, 1.0, 0.0, 0.0, 0.0);

// The sheet of water from the last wave, and the dark sand where waves have been.
Wetting swash(float water_m, vec2 position, float pixel_m) {
    float height_m = 0.09 * (textureLod(u_noise, position / 32.0, 0.0).r - 0.5) - water_m;
    float under_m = swash_m(position) - height_m;
    float sheet = smoothstep(0.0, 0.012, under_m);
    float swept = ramp(0.42, 0.3, height_m);
    float foam = sheet * foam_pattern(position, 0.5 + 0.6 * ramp(0.07, 0.0, under_m), 0.7 * log2(1.0 + pixel_m * 6.0));
    return Wetting(1.0 - 0.4 * swept, 1.0, foam, max(foam, 0.7 * sheet), (0.2 * swept + 0.3 * sheet) * (1.0 - foam));
}

Wetting puddles(float bareness, vec3 position) {
    float hollow = textureLod(u_noise, (eye.xz + position.xz) / 32.0, 0.0).g;
    float puddle = bareness * clamp(1.8 - length(position) / 50.0, 0.0, 1.0) * (1.0 - fresh_snow)
        * clamp((hollow + 0.22 * wetness - 0.8) / 0.03, 0.0, 1.0);
    return Wetting(1.0 - 0.3 * puddle, 1.0, 0.0, puddle, mix(0.035 * wetness, 0.8, puddle));
}

// Finds whichever moving water there is on the ground.
Wetting wetting_of(Surface ground, vec3 position, float pixel_m) {
    if (ground.kind == CAVE) return DRY;
    if (RIPPLES && ground.kind == BEACH && ground.water_m < 0.05 && ground.water_m > -0.6)
        return swash(ground.water_m, eye.xz + position.xz, pixel_m);
    if (RIPPLES && ground.water_m > 0.0)
        return Wetting(1.0, 1.0 + (caustics(position) - 0.3) * min(ground.water_m * 1.5, 0.9), 0.0, 0.0, 0.0);
    if (MATERIALS && wetness > 0.0 && ground.water_m <= 0.0) return puddles(ground.bareness, position);
    return DRY;
}

// The light that a surface sends to the eye. `direction` leads from the eye to it over `distance_m`, and
// `visibility` is the fraction of the main light that reaches it.
vec3 lit(Surface surface, bool is_ground, Wetting wetting, vec3 direction, float distance_m, float visibility) {
    surface.albedo = mix(surface.albedo * wetting.albedo, vec3(0.56), wetting.foam);
    surface.normal = mix(surface.normal, UP, wetting.level);
    float mirror = is_ground ? wetting.mirror : surface.mirror;
    vec3 normal = surface.normal;
    float n_dot_l = dot(normal, to_light);
    float grazing = 1.0 - abs(dot(direction, normal));
    // The factors on the main light, for diffuse light and for the highlight, and on the skylight.
    vec3 diffuse;
    vec2 highlight_and_sharpness;
    float openness = 1.0;
    vec3 added = vec3(0.0);
    if (is_ground) {
        visibility *= surface.sunlight * wetting.sunlight;
        openness = surface.occlusion;
        float bounced = 0.25 * surface.albedo.g;
        if (surface.kind == CAVE) {
            openness *= openness * cave_exposure;
            bounced = 0.1 * openness;
        }
        diffuse = vec3(visibility * (0.5 + 0.5 * surface.occlusion) * max(n_dot_l, 0.0) + bounced * max(to_light.y, 0.0));
        highlight_and_sharpness = vec2(0.2 * surface.gloss * surface.gloss, 4.0 + 60.0 * surface.gloss);
        mirror *= 0.04 + 0.9 * grazing * grazing * grazing * grazing;
        surface.albedo *= 1.0 - mirror;
    } else {
        // On translucent leaves, light wraps around and shines through.
        float translucency = surface.translucency;
        float facing = mix(max(n_dot_l, 0.0), max(0.3 + 0.7 * n_dot_l, 0.06), translucency);
        float behind = max(dot(direction, to_light), 0.0);
        diffuse = (facing + vec3(0.5, 0.55, 0.1) * (translucency * behind * behind)) * visibility
            + vec3(0.06, 0.07, 0.02) * (translucency * (1.0 - visibility));
        // Leaves have a sheen. An impostor's image is too coarse for it.
        highlight_and_sharpness = vec2(translucency > 0.75 && abs(surface.relief_m) < 0.01 ? 0.022 : 0.0, 24.0);
        normal.y = mix(normal.y, abs(normal.y), 0.7 * translucency);
        mirror *= 0.05 + 0.5 * grazing * grazing * grazing;
        added = LAMPLIGHT * surface.lamp;
        // The player's character and boat are wherever the camera is.
        openness = surface.kind == CHARACTER ? eye_daylight * cave_exposure : 1.0;
        diffuse *= min(openness, 1.0);
    }
    if (MATERIALS) {
        float alignment = dot(surface.normal, safe_normalize(to_light - direction));
        added += light * (visibility * highlight_and_sharpness.x * pow(max(alignment, 0.0), highlight_and_sharpness.y));
    }
    return surface.albedo * (light * diffuse + skylight(normal) * openness + lamp_at(distance_m) * (1.0 - 0.75 * grazing)) + added
        + rough_sky(abs(direction.y)) * mirror;
}

// How long the temporal passes may trust a pixel of this surface, from 0 to 1. Only temporal anti-aliasing follows a
// surface's own motion.
float steadiness(Surface surface) {
    bool is_resting = abs(surface.motion.x) + abs(surface.motion.y) < 0.0003;
    float of_figure = TEMPORAL ? 0.5 : is_resting ? 0.85 : 0.0;
    float of_others = WIND && !TEMPORAL && surface.kind == PROP && surface.translucency > 0.0 ? 0.4 : 1.0;
    return max(surface.kind >= FIGURE ? of_figure : of_others, min_steadiness);
}
