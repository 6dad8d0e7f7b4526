// Shadows, lighting, and the way from linear light to the screen.

uniform sampler2D u_noise;
layout(location = 0) out vec4 pixel;

const float CLOUD_HEIGHT = 4200.0;

// How much cloud there is over a place, from below 0 in the clear.
float cloud(vec2 at) {
    return textureLod(u_noise, (at + cloud_shift) / 32768.0, 0.0).r + cloud_cover * 0.62 - 0.8;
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
        float reach = length(at) * 1.15;
        int index = max(int(first_cascade), int(dot(step(shadow_radii, vec4(reach)), vec4(1.0))));
        if (index < 4) {
            float fade = smoothstep(0.8, 1.0, reach / shadow_radii[index]);
            lit = cascade(index, at, normal);
            if (fade > 0.0) lit = mix(lit, index < 3 ? cascade(index + 1, at, normal) : 1.0, fade);
        }
        if (CLOUDS) {
            vec2 overhead = at.xz + to_light.xz / max(to_light.y, 0.2) * (CLOUD_HEIGHT - eye.y - at.y);
            lit *= 1.0 - 0.6 * smoothstep(0.04, 0.2, cloud(overhead));
        }
    }
    return lit;
}

// Light from the sky above and from the ground below.
vec3 skylight(vec3 normal) {
    return ambient() * (0.62 + 0.38 * normal.y) + light * vec3(0.075, 0.07, 0.045) * (max(to_light.y, 0.0) * (1.0 - 0.7 * normal.y));
}

// The light on a prop. Leaves let it round and through them.
vec3 prop_light(vec3 at, vec3 normal, float leafy) {
    float facing = mix(max(dot(normal, to_light), 0.0), max(0.22 + 0.7 * dot(normal, to_light), 0.04), leafy);
    float behind = max(dot(unit(at), to_light), 0.0);
    vec3 direct = light * (facing + vec3(0.3, 0.34, 0.08) * leafy * behind * behind * behind);
    return direct * mix(sunlit(at, normal), 1.0, 0.06 * leafy) + skylight(normal);
}

vec3 to_screen(vec3 colour) {
    if (TONE_MAPPING) {
        colour *= 1.0 + 1.2 * night;
        colour = colour * (1.55 * colour + 0.32) / (colour * (1.42 * colour + 0.62) + 0.4);
    } else {
        colour *= 0.8;
    }
    return sqrt(max(colour, 0.0));
}

vec3 through(vec4 air_between, vec3 colour) {
    return colour * (1.0 - air_between.a) + air_between.rgb;
}

// The normal of the triangle itself, turned towards the eye, from the steps between neighbouring pixels.
vec3 facet(vec3 along_x, vec3 along_y) {
    return unit(cross(along_x, along_y));
}
