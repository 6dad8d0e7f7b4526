// Plants, rocks, buildings and figures.

in vec3 v_at;
in vec4 v_normal;
in vec3 v_colour;
in vec4 v_air;
#ifndef OUTLINES
// The place on its pattern, that pattern's layer, and for a window 1, or more if a lamp is lit behind it.
in vec4 v_picture;
flat in float v_handed_over;
#endif

const vec3 LAMPLIGHT = vec3(1.0, 0.5, 0.15);

void main() {
    vec3 normal = unit(v_normal.xyz);
    float leafy = v_normal.w;
    vec3 colour = v_colour;
    float coverage = 1.0;
    vec3 along_x = dFdx(v_at);
    vec3 along_y = dFdy(v_at);
#ifdef FACETS
    // Interpolation need not give a constant back exactly.
    if (abs(leafy - 0.5) > 0.01) normal = facet(along_x, along_y);
#endif
    vec3 plain_normal = normal;
#ifdef BLOCKS
    colour *= 1.0 + 0.5 * (hash((eye + v_at - normal * 0.01) * 4.0) - 0.5) * (1.0 - smoothstep(20.0, 120.0, length(v_at)));
#endif
#if !defined(OUTLINES) && !defined(FACETS) && !defined(BLOCKS)
    vec2 place_x = dFdx(v_picture.xy);
    vec2 place_y = dFdy(v_picture.xy);
    vec4 skin = texture(u_skins, v_picture.xyz);
    coverage = coverage_of(skin.a, place_x, place_y);
    // A card that is seen edge on would be a streak.
    if (leafy > 0.75 && v_picture.z > 0.5) coverage *= smoothstep(0.06, 0.25, abs(dot(facet(along_x, along_y), unit(v_at))));
    if (coverage < coverage_cutoff || dither() < v_handed_over) discard;
    colour *= 2.0 * skin.r;
    // Pale leaves are young, and yellower.
    colour.r *= 1.0 + leafy * (skin.r - 0.5);
#ifdef MATERIALS
    float turned = sign(place_x.x * place_y.y - place_x.y * place_y.x);
    vec3 across = unit(along_x * place_y.y - along_y * place_x.y) * turned;
    vec3 up = unit(along_y * place_x.x - along_x * place_y.x) * turned;
    normal = unit(normal + mat2x3(across, up) * (2.0 * skin.gb - 1.004));
#endif
#endif
    colour = weathered(colour, plain_normal.y * (1.0 - 0.42 * leafy));
    float lit = sunlit(v_at, plain_normal);
    colour *= prop_light(v_at, normal, leafy, lit);
#ifdef MATERIALS
    float sheen = pow(max(dot(normal, unit(to_light - unit(v_at))), 0.0), 24.0);
    colour += light * lit * sheen * 0.022 * step(0.75, leafy);
#endif
#ifndef OUTLINES
    if (v_picture.w > 0.5) {
        float grazing = 1.0 - abs(dot(unit(v_at), normal));
        // Old glass is uneven, and mirrors the sky above and the dark land below.
        float uneven = textureLod(u_noise, v_picture.xy * 0.25, 0.0).g;
        float skyward = smoothstep(-0.1, 0.15, unit(v_at).y + 0.4 * (uneven - 0.5));
        colour += horizon * (0.05 + 0.5 * grazing * grazing * grazing) * (0.25 + 0.75 * skyward);
        colour += LAMPLIGHT * (v_picture.w - 1.0) * (0.5 + uneven);
    }
#endif
    pixel = vec4(to_screen(through(v_air, colour)), coverage);
}
