// Shadow lookups, lighting, and the tone mapping from linear light to display colours.

uniform sampler2D u_noise;
layout(location = 0) out vec4 frag_colour;

const float CLOUD_BASE_M = 3000.0;
const float CLOUD_DEPTH_M = 1500.0;

// The thickness of the cloud above a horizontal position. It is below 0 where the sky is clear.
float cloud(vec2 position) {
    vec2 uv = (position + cloud_offset) / 16384.0;
    // The large-scale weather is worth a lookup only where far clouds or their shadows are visible.
    float weather = SHADOWS || DEEP_CLOUDS ? textureLod(u_noise, uv.yx / 16.0, 0.0).g - 0.5 : 0.0;
    float front = SHADOWS || DEEP_CLOUDS ? clamp(dot(position, cloud_gradient), -0.3, 0.3) : 0.0;
    return textureLod(u_noise, uv, 0.0).r + 0.4 * weather + sqrt(max(cloud_cover + front, 0.0)) - 1.27;
}

uniform sampler2DArrayShadow u_shadows;

layout(std140) uniform Cascades {
    mat4 shadow_maps[4];
    vec4 shadow_radii;
    vec4 shadow_layers;
};

float sample_cascade(int index, vec3 position, vec3 normal) {
    float texel_m = 2.0 * shadow_radii[index] * shadow_texel;
    vec3 mapped = (shadow_maps[index] * vec4(position + (normal * 1.2 + to_light) * texel_m, 1.0)).xyz * 0.5 + 0.5;
    float visibility = 0.0;
    for (int tap = 0; tap < 4; tap++) {
        vec2 offset = (vec2(tap & 1, tap >> 1) - 0.5) * 1.3 * shadow_texel;
        visibility += textureGrad(u_shadows, vec4(mapped.xy + offset, shadow_layers[index], min(mapped.z, 1.0)),
            vec2(0.0), vec2(0.0));
    }
    return visibility * 0.25;
}

// The fraction of the main light that reaches a point, after the shadows of terrain, props and clouds.
float light_visibility(vec3 position, vec3 normal) {
    float visibility = 1.0;
    if (SHADOWS) {
        float distance_m = length(position) * 1.1;
        int index = max(int(first_cascade), int(dot(step(shadow_radii, vec4(distance_m)), vec4(1.0))));
        if (index < 4) {
            float fade = smoothstep(0.8, 1.0, distance_m / shadow_radii[index]);
            visibility = sample_cascade(index, position, normal);
            if (fade > 0.0)
                visibility = mix(visibility, index < 3 ? sample_cascade(index + 1, position, normal) : 1.0, fade);
        }
        if (CLOUDS) {
            float below = CLOUD_BASE_M + 0.2 * CLOUD_DEPTH_M - eye.y - position.y;
            float thick = cloud(position.xz + to_light.xz / max(to_light.y, 0.2) * below);
            visibility *= 1.0 - 0.72 * smoothstep(0.05, 0.16, thick) * smoothstep(-600.0, 0.0, below)
                * smoothstep(0.05, 0.3, to_light.y);
        }
    }
    return visibility;
}

// The ambient light on a surface, from the sky above and from the ground below.
vec3 skylight(vec3 normal) {
    vec3 bounced = light * vec3(0.075, 0.07, 0.045) * max(to_light.y, 0.0) * (1.0 - 0.8 * normal.y);
    vec3 from_glow = SHADOWS ? glow * 0.14 * max(dot(normal.xz, to_sun_xz), 0.0) : vec3(0.0);
    return ambient * (0.66 + 0.34 * normal.y) + bounced + from_glow;
}

// Darkens a surface's colour for rain, and whitens it for fresh snow as far as the surface faces up.
vec3 apply_weather(vec3 colour, float up) {
    // Snow keeps a little of the pattern under it, which is darker where stalks and stones stand out.
    vec3 snow = vec3(0.7, 0.73, 0.78) * min(0.55 + 3.2 * colour.g, 1.1);
    return mix(colour * (1.0 - 0.38 * wetness), snow, fresh_snow * smoothstep(0.45, 0.85, up));
}

// The light that falls on a prop. On translucent leaves, light wraps around and shines through.
vec3 prop_light(vec3 position, vec3 normal, float translucency, float visibility) {
    float n_dot_l = dot(normal, to_light);
    float facing = mix(max(n_dot_l, 0.0), max(0.3 + 0.7 * n_dot_l, 0.06), translucency);
    float behind = max(dot(safe_normalize(position), to_light), 0.0);
    vec3 direct = light * (facing + vec3(0.5, 0.55, 0.1) * translucency * behind * behind);
    vec3 filtered = light * vec3(0.06, 0.07, 0.02) * translucency * (1.0 - visibility);
    return direct * visibility + filtered
        + skylight(vec3(normal.x, mix(normal.y, abs(normal.y), 0.7 * translucency), normal.z));
}

// The tone curve is x (a x + b) / (x (c x + d) + e). `TONE_CURVE` holds a, b, c and d, and `TONE_CURVE_TOE` is e.
const vec4 TONE_CURVE = vec4(1.55, 0.3, 1.46, 0.62);
const float TONE_CURVE_TOE = 0.36;
const float PLAIN_EXPOSURE = 0.8;

vec3 tone_map(vec3 colour) {
    if (TONE_MAPPING) {
        colour = colour * (TONE_CURVE.x * colour + TONE_CURVE.y)
            / (colour * (TONE_CURVE.z * colour + TONE_CURVE.w) + TONE_CURVE_TOE);
    } else {
        colour *= PLAIN_EXPOSURE;
    }
    return sqrt(max(colour, 0.0));
}

vec3 inverse_tone_map(vec3 display_colour) {
    vec3 square = display_colour * display_colour;
    if (!TONE_MAPPING) return square / PLAIN_EXPOSURE;
    vec3 second = TONE_CURVE.x - TONE_CURVE.z * square;
    vec3 first = TONE_CURVE.y - TONE_CURVE.w * square;
    return (sqrt(max(first * first + 4.0 * second * TONE_CURVE_TOE * square, 0.0)) - first) / (2.0 * second);
}

// Dithers a display colour, which hides banding in a smooth gradient.
vec3 dithered(vec3 display_colour) {
    return display_colour + (dither() - 0.5) / 255.0;
}

vec3 apply_fog(vec4 fog, vec3 colour) {
    return colour * (1.0 - fog.a) + fog.rgb;
}

// The triangle's own normal, facing the eye, from the screen-space derivatives of the position.
vec3 face_normal(vec3 ddx, vec3 ddy) {
    return safe_normalize(cross(ddx, ddy));
}
