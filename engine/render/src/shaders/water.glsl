// A chunk's texels, and the look of water, whether it is part of the ground or a surface of its own.

uniform sampler2DArray u_texels;
in vec3 v_at;
in vec2 v_cell;
in vec4 v_air;
flat in vec4 v_chunk;
#define v_cell_m v_chunk.x
#define v_layer v_chunk.y
#define v_block_cells v_chunk.z
#define v_texel_height v_chunk.w

// The layers are described in docs/library.md.
vec4 texels(int layer, vec2 cell) {
    vec2 texel = vec2(1.0 / 129.0, v_texel_height);
    vec2 place = (clamp(cell, 0.0, 128.0) + vec2(0.5, 0.5 + 129.0 * float(layer))) * texel;
    return textureLod(u_texels, vec3(place, v_layer), 0.0);
}

// The cell whose texels colour this pixel: for blocks, the middle of the block behind the face.
vec2 own_cell(vec3 face) {
#ifdef BLOCKS
    return (floor((v_cell - face.xz * 0.5) / v_block_cells) + 0.5) * v_block_cells;
#else
    return v_cell;
#endif
}

float depth_of(vec4 form) {
    float stored = form.b * 2.0 - 1.0;
    return stored / (1.004 - abs(stored)) * (1.0 + 0.15 * v_cell_m);
}

// Two copies of the noise slide with the flow, and each fades out before it jumps back.
vec4 drifting(vec2 at, vec2 flow, float reach) {
    float phase = fract(time * 0.5);
    float blur = log2(1.0 + reach * 0.035);
    vec4 first = textureLod(u_noise, (at - flow * phase) / 8.0 + time / 64.0, blur);
    vec4 second = textureLod(u_noise, (at - flow * fract(phase + 0.5)) / 8.0 + 0.37 - time / vec2(128.0, 64.0), blur);
    return mix(first, second, abs(2.0 * phase - 1.0));
}

// The net of bright lines that waves focus, from 0 to 1.
float shimmer() {
    vec2 at = (eye.xz + v_at.xz) / 32.0;
    float crossing = textureLod(u_noise, at + time / 64.0, 0.0).g - textureLod(u_noise, at.yx - time / 128.0, 0.0).g;
    return mix(0.3, 1.0 - smoothstep(0.0, 0.16, abs(crossing)), 1.0 / (1.0 + 0.002 * dot(v_at, v_at)));
}

// The light that the water adds, and how much of its bed it hides. `face` is the triangle's normal.
vec4 water(vec4 form, float depth, vec3 face) {
    float reach = length(v_at);
    vec3 way = unit(v_at);
    vec3 normal = vec3(0.0, 1.0, 0.0);
    float ice = clamp(1.0 - 2.0 * form.a, 0.0, 1.0);
    float foam = max(2.0 * form.a - 1.0, 0.0);
    if (RIPPLES) {
        vec2 at = eye.xz + v_at.xz;
        vec2 flow = vec2(0.0);
#ifdef MATERIALS
        flow = (texels(3, v_cell).ba * 2.0 - 1.004) * 7.0;
#endif
        vec4 near = drifting(at, flow, reach);
        vec4 far = textureLod(u_noise, at / 128.0 + time / 512.0, log2(1.0 + reach * 0.006));
        vec4 swell = textureLod(u_noise, at.yx / 1024.0 - time / 1024.0, log2(1.0 + reach * 0.0004));
        vec2 lean = (near.ba - 0.5) * (0.36 + 0.1 * length(flow)) / (1.0 + reach * 0.02) + (far.ba - 0.5) * 0.13 / (1.0 + reach * 0.002) + (swell.ba - 0.5) * 0.035;
        normal = unit(vec3(lean * (1.0 - ice), 1.0).xzy);
        float surf = (1.0 - smoothstep(0.0, 0.22, depth)) * (0.42 + 0.14 * sin(time * 1.1781 + depth * 22.0 + far.g * 9.0));
        // In a fall the foam is drawn out into streaks that run down.
        float streak = textureLod(u_noise, vec2((at.x + at.y) / 8.0, (eye.y + v_at.y) / 64.0 + time / 8.0), log2(1.0 + reach * 0.02)).g;
        float sheer = ramp(0.9, 0.5, abs(face.y));
        foam = smoothstep(0.0, 0.55, max(foam * 0.76, surf * (1.0 - ice)) + mix(near.g, streak, sheer) - 0.92);
        ice = smoothstep(0.3, 0.7, ice + (far.g - 0.5) * 0.5 * step(0.01, ice)) * (0.8 + 0.25 * far.r);
    }
    float lit = sunlit(v_at, vec3(0.0, 1.0, 0.0));
    vec3 daylight = ambient() + light * max(to_light.y, 0.0) * lit;
    float grazing = 1.0 - abs(dot(way, normal));
    float mirror = 0.03 + 0.62 * grazing * grazing * grazing * grazing * grazing;
    vec3 mirrored = mix(zenith, horizon + 0.2 * glow, 0.75 * grazing * grazing * grazing);
    if (RIPPLES) {
        vec3 bounce = reflect(way, normal);
        mirrored = sky(vec3(bounce.x, abs(bounce.y) + 0.05, bounce.z));
    }

    float path = depth * (1.0 + 1.5 * grazing);
    float hidden = path / (path + 1.3);
    vec4 result = vec4(mix(shallow, deep, depth / (depth + 3.5)) * daylight * 0.55, 1.0) * hidden;
    result = mix(result, vec4(mirrored, 1.0), mirror);
    if (RIPPLES) {
        result.rgb += light * lit * pow(max(dot(normal, unit(to_light - way)), 0.0), 420.0 / (1.0 + reach * 0.001)) * (0.5 + 4.0 * mirror);
    }
    result = mix(result, vec4(vec3(0.5, 0.62, 0.7) * daylight, 1.0), min(ice, 1.0));
    return mix(result, vec4(0.6 * daylight, 1.0), foam);
}

// To be laid over the bed's own screen colour. Near and far water both go this way, so that they match.
vec4 water_to_screen(vec4 surface) {
    return vec4(to_screen(through(v_air, surface.rgb / max(surface.a, 0.001))), 1.0) * min(surface.a * 1.15, 1.0);
}
