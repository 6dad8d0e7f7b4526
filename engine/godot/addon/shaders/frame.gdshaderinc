// What every shader of the add-on knows about the viewer.
//
// The shaders multiply colours as sRGB values, because the Compatibility renderer works in those.

// The first texel has the global x and z around which detail is centred, the viewer's altitude, and `view.detail`. The
// second has the viewer's global position, and `graphics.plant_distance_m`.
uniform highp sampler2D thalweg_frame : filter_nearest;

float thalweg_ramp(float from, float to, float value) {
	return clamp((value - from) / (to - from), 0.0, 1.0);
}

// How far a point in a chunk of this width has morphed towards the parent chunk, from 0 to 1.
float thalweg_morph(vec3 global_position, float chunk_m) {
	vec4 centre = texelFetch(thalweg_frame, ivec2(0, 0), 0);
	float morphed_m = 2.0 * chunk_m * centre.w;
	return thalweg_ramp(0.62 * morphed_m, 0.97 * morphed_m, length(vec3(global_position.xz - centre.xy, centre.z)));
}

// Converts an sRGB colour for ALBEDO. Pass OUTPUT_IS_SRGB.
vec3 thalweg_albedo(vec3 srgb, bool output_is_srgb) {
	vec3 linear = mix(pow((max(srgb, 0.0) + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, step(srgb, vec3(0.04045)));
	return output_is_srgb ? srgb : linear;
}
