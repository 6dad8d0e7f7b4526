// Shades the ground from the light cache. Under `WET` it also draws the far water that lies on the same triangles.

uniform sampler2DArray u_light_cache;

void main() {
    vec3 colour = textureLod(u_light_cache, vec3((v_cell + 0.5) / 129.0, v_cached_layer), 0.0).rgb;
    frag_colour = vec4(colour * (1.0 - v_fog.a) + v_fog.rgb, 1.0);
#ifdef WET
    vec4 water_texel = water_texel_at(within_chunk(v_cell));
    // The cache is used only without ripples, and calm water needs neither the triangle's normal nor a pixel's size.
    frag_colour.rgb = under_far_water(frag_colour.rgb, water_texel, vec3(0.0, 1.0, 0.0), 1.0, v_fog);
#endif
}
