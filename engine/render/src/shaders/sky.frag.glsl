// The sky with its sun, moon, stars and clouds.

in vec3 v_way;

void main() {
    vec3 way = unit(v_way);
    vec3 colour = sky(way);
    float risen = smoothstep(-0.005, 0.03, way.y);
    float along = dot(way, to_light);
    float halo = max(along - 0.99, 0.0) * 100.0;
    colour += light * risen * (smoothstep(0.99982, 0.9999, along) * 9.0 + halo * halo * halo * halo * halo * 0.2);
    if (night > 0.3) {
        float star = smoothstep(0.996, 1.0, hash(way * 230.0)) * (1.0 - smoothstep(0.15, 0.5, length(fract(way * 230.0) - 0.5)));
        colour += star * (night - 0.3) * risen;
    }
    if (CLOUDS && way.y > 0.02 && eye.y < CLOUD_HEIGHT) {
        vec2 at = way.xz / (way.y + 0.05) * (CLOUD_HEIGHT - eye.y);
        float thick = cloud(at);
        float sunward = thick;
        if (SHADOWS) {
            float wisps = textureLod(u_noise, (at + cloud_shift) / 4096.0, 0.0).g - 0.5;
            sunward = cloud(at + to_light.xz * 420.0) + 0.05 * wisps;
            thick += 0.13 * wisps;
        }
        float bright = clamp(0.75 + 4.0 * (thick - sunward) - 2.0 * thick, 0.12, 1.0);
        vec3 tone = ambient() * 0.95 + (light * (0.36 + 0.3 * max(along, 0.0) * along) + glow * 0.16) * bright;
        colour = mix(colour, tone, smoothstep(0.0, 0.17, thick) * smoothstep(0.02, 0.22, way.y) * smoothstep(0.0, 600.0, CLOUD_HEIGHT - eye.y));
    }
    if (submerged > 0.5) colour = mix(murk(), colour, 0.7 * smoothstep(0.3, 0.8, way.y));
    pixel = vec4(backdrop > 0.5 ? vec3(1.0, 0.0, 1.0) : to_screen(colour), 1.0);
}
