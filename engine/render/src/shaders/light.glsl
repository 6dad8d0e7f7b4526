// Shadows, lighting, and the way from linear light to the screen.

uniform sampler2D u_noise;
layout(location = 0) out vec4 pixel;

const float CLOUD_BASE_M = 3000.0;
const float CLOUD_DEPTH_M = 1500.0;

// How much cloud there is over a place, from below 0 in the clear.
float cloud(vec2 at) {
    vec2 place = (at + cloud_shift) / 16384.0;
    // Only worth a lookup where far clouds or their shadows show.
    float weather = SHADOWS || DEEP_CLOUDS ? textureLod(u_noise, place.yx / 16.0, 0.0).g - 0.5 : 0.0;
    float front = SHADOWS || DEEP_CLOUDS ? clamp(dot(at, cloud_slope), -0.3, 0.3) : 0.0;
    return textureLod(u_noise, place, 0.0).r + 0.4 * weather + sqrt(max(cloud_cover + front, 0.0)) - 1.27;
}

uniform sampler2DArrayShadow u_shadows;

layout(std140) uniform Cascades {
    mat4 shadow_maps[4];
    vec4 shadow_radii;
    vec4 shadow_layers;
};

float cascade(int index, vec3 at, vec3 normal) {
    float texel_m = 2.0 * shadow_radii[index] * shadow_texel;
    vec3 mapped = (shadow_maps[index] * vec4(at + (normal * 1.2 + to_light) * texel_m, 1.0)).xyz * 0.5 + 0.5;
    float lit = 0.0;
    for (int tap = 0; tap < 4; tap++) {
        vec2 offset = (vec2(tap & 1, tap >> 1) - 0.5) * 1.3 * shadow_texel;
        lit += textureGrad(u_shadows, vec4(mapped.xy + offset, shadow_layers[index], min(mapped.z, 1.0)), vec2(0.0), vec2(0.0));
    }
    return lit * 0.25;
}

float sunlit(vec3 at, vec3 normal) {
    float lit = 1.0;
    if (SHADOWS) {
        float reach = length(at) * 1.1;
        int index = max(int(first_cascade), int(dot(step(shadow_radii, vec4(reach)), vec4(1.0))));
        if (index < 4) {
            float fade = smoothstep(0.8, 1.0, reach / shadow_radii[index]);
            lit = cascade(index, at, normal);
            if (fade > 0.0) lit = mix(lit, index < 3 ? cascade(index + 1, at, normal) : 1.0, fade);
        }
        if (CLOUDS) {
            float below = CLOUD_BASE_M + 0.2 * CLOUD_DEPTH_M - eye.y - at.y;
            float thick = cloud(at.xz + to_light.xz / max(to_light.y, 0.2) * below);
            lit *= 1.0 - 0.72 * smoothstep(0.05, 0.16, thick) * smoothstep(-600.0, 0.0, below) * smoothstep(0.05, 0.3, to_light.y);
        }
    }
    return lit;
}

// Light from the sky above and from the ground below.
vec3 skylight(vec3 normal) {
    vec3 bounced = light * vec3(0.075, 0.07, 0.045) * max(to_light.y, 0.0) * (1.0 - 0.8 * normal.y);
    vec3 from_glow = SHADOWS ? glow * 0.14 * max(dot(normal.xz, sunward), 0.0) : vec3(0.0);
    return ambient * (0.66 + 0.34 * normal.y) + bounced + from_glow;
}

// A surface that rain has darkened, or fresh snow has whitened as far as it faces up.
vec3 weathered(vec3 colour, float up) {
    // Snow keeps a little of the pattern under it, which is darker where stalks and stones stand out.
    vec3 snow = vec3(0.7, 0.73, 0.78) * min(0.55 + 3.2 * colour.g, 1.1);
    return mix(colour * (1.0 - 0.38 * soaked), snow, fresh_snow * smoothstep(0.45, 0.85, up));
}

// The light on a prop. Leaves let it round and through them.
vec3 prop_light(vec3 at, vec3 normal, float leafy, float lit) {
    float turned = dot(normal, to_light);
    float facing = mix(max(turned, 0.0), max(0.3 + 0.7 * turned, 0.06), leafy);
    float behind = max(dot(unit(at), to_light), 0.0);
    vec3 direct = light * (facing + vec3(0.5, 0.55, 0.1) * leafy * behind * behind);
    vec3 filtered = light * vec3(0.06, 0.07, 0.02) * leafy * (1.0 - lit);
    return direct * lit + filtered + skylight(vec3(normal.x, mix(normal.y, abs(normal.y), 0.7 * leafy), normal.z));
}

// The film's curve is x (a x + b) / (x (c x + d) + e). These are a, b, c and d, and then e.
const vec4 FILM = vec4(1.55, 0.3, 1.46, 0.62);
const float FILM_TOE = 0.36;
const float PLAIN_EXPOSURE = 0.8;

vec3 to_screen(vec3 colour) {
    if (TONE_MAPPING) {
        colour = colour * (FILM.x * colour + FILM.y) / (colour * (FILM.z * colour + FILM.w) + FILM_TOE);
    } else {
        colour *= PLAIN_EXPOSURE;
    }
    return sqrt(max(colour, 0.0));
}

vec3 from_screen(vec3 shown) {
    vec3 square = shown * shown;
    if (!TONE_MAPPING) return square / PLAIN_EXPOSURE;
    vec3 second = FILM.x - FILM.z * square;
    vec3 first = FILM.y - FILM.w * square;
    return (sqrt(max(first * first + 4.0 * second * FILM_TOE * square, 0.0)) - first) / (2.0 * second);
}

// Hides the steps between the screen's levels in a smooth gradient.
vec3 without_bands(vec3 shown) {
    return shown + (dither() - 0.5) / 255.0;
}

vec3 through(vec4 air_between, vec3 colour) {
    return colour * (1.0 - air_between.a) + air_between.rgb;
}

// The normal of the triangle itself, turned towards the eye, from the steps between neighbouring pixels.
vec3 facet(vec3 along_x, vec3 along_y) {
    return unit(cross(along_x, along_y));
}
