// Shades the day sky for forward shading, at a third of the cost of sky.frag.glsl. The vertex shader has done all that
// is smooth, which leaves the sun and the outlines of the clouds.

in vec3 v_direction;
in vec4 v_sky;
in vec3 v_thin;
in vec3 v_thick;

void main() {
    vec3 direction = safe_normalize(v_direction);
    float glare = disc_and_halo(direction) * v_sky.a;
    vec3 colour = v_sky.rgb + (1.03 - v_sky.rgb) * min(0.9 * light * glare, 1.0);
    if (CLOUDS) {
        colour = mix(colour, v_thin, cirrus_cover(direction));
        float thick;
        float cover = flat_cloud_cover(direction, thick);
        float darkness = clamp(thick / THICK_CLOUD, 0.0, 1.0);
        colour = mix(colour, mix(v_thin, v_thick, darkness * darkness), cover * (2.0 - cover));
    }
    frag_colour = vec4(dithered(colour), 1.0);
}
