// The colour output, and the conversion of light to what it stores.

layout(location = 0) out vec4 frag_colour;

// Dithers a display colour, which hides banding in a smooth gradient.
vec3 dithered(vec3 display_colour) {
    return display_colour + (dither() - 0.5) / 256.0;
}

// Converts linear light to what the scene's image stores. Forward shading draws display colours. Deferred shading draws
// linear light into a half-float image, which composite.frag.glsl tone-maps.
vec3 scene_colour(vec3 colour) {
#ifdef FORWARD
    return tone_map(colour);
#else
    return min(colour, 1000.0);
#endif
}

// Like `scene_colour`, behind fog. Under forward shading the fog is in the form that `vertex_fog` gives.
vec3 fogged_scene_colour(vec3 colour, vec4 fog) {
#ifdef FORWARD
    return tone_map(colour) * (1.0 - fog.a) + fog.rgb;
#else
    return scene_colour(colour * (1.0 - fog.a) + fog.rgb);
#endif
}

// The opacity with which to blend something bright, such as a cloud, so that it looks as thin as `opacity` says. In
// linear light, a little of it would outshine all that is behind it.
float bright_opacity(float opacity) {
#ifdef FORWARD
    return opacity;
#else
    return opacity * (0.4 + 0.6 * opacity);
#endif
}
