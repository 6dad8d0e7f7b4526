// The still water in a cave. It takes almost none of the sky's light.
shader_type spatial;
render_mode cull_disabled;

#include "chunk.gdshaderinc"

// The sRGB colour of deep water.
uniform vec3 thalweg_deep;

varying vec3 position;

void vertex() {
	position = thalweg_position(VERTEX);
}

void fragment() {
	vec2 tilt = 0.15 * thalweg_noise_at(position.xz / 8.0 + TIME / 60.0).ba;
	NORMAL = normalize(mat3(VIEW_MATRIX) * (mat3(MODEL_MATRIX) * vec3(tilt.x, 1.0, -tilt.y)));
	ALBEDO = thalweg_albedo(0.62 * thalweg_deep, OUTPUT_IS_SRGB);
	ALPHA = 0.7;
	ROUGHNESS = 0.08;
	SPECULAR = 0.1;
	AO = 0.1;
}
