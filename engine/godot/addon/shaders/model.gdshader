// The meshes of plants, rocks and buildings. CUSTOM0 is a vertex's sRGB colour and its sway. UV2 is its texture layer, or
// -1 for none, and bits for whether it is tinted, is foliage, and is glass.
shader_type spatial;
render_mode cull_disabled;

#include "props.gdshaderinc"

// Ground cover shrinks away at the end of its band, where other meshes cross-fade.
uniform bool shrinks;

varying vec3 colour;
varying flat vec2 kind;
varying flat vec2 fades;

void vertex() {
	vec3 foot = MODEL_MATRIX[3].xyz;
	float morph = thalweg_morph(foot, COLOR.a);
	vec2 scale = morphed_scale(INSTANCE_CUSTOM, morph, MODEL_MATRIX);
	fades = fades_at(foot);
	if (shrinks) {
		scale *= 1.0 - fades.y;
		fades.y = 0.0;
	}
	if (fades.x <= 0.0 || fades.y >= 1.0) {
		scale = vec2(0.0);
	}
	VERTEX = (VERTEX + CUSTOM0.a * wind(VERTEX, MODEL_MATRIX, TIME)) * scale.xyx;
	VERTEX.y += morph * INSTANCE_CUSTOM.x / length(MODEL_MATRIX[1].xyz);
	kind = UV2;
	colour = CUSTOM0.rgb * ((int(UV2.y) & 1) != 0 ? COLOR.rgb : vec3(1.0));
}

void fragment() {
	bool is_foliage = (int(kind.y) & 2) != 0;
	bool is_glass = (int(kind.y) & 4) != 0;
	vec3 uv = vec3(UV, max(kind.x, 0.0));
	vec4 albedo = kind.x < 0.0 ? vec4(1.0) : texture(albedos, uv);
	vec4 bump = texture(normals, uv);
	vec2 uv_ddx = dFdx(UV);
	vec2 uv_ddy = dFdy(UV);
	vec3 along_u = dFdx(VERTEX) * uv_ddy.y - dFdy(VERTEX) * uv_ddx.y;
	vec3 along_v = dFdy(VERTEX) * uv_ddx.x - dFdx(VERTEX) * uv_ddy.x;
	if (boosted(albedo.a, uv_ddx, uv_ddy) < 0.5 || is_faded(fades, FRAGCOORD.xy)) {
		discard;
	}
	// A leaf has the normal of its crown on both sides, so Godot's flip of the back is undone.
	vec3 normal = NORMAL * (is_foliage && !FRONT_FACING ? -1.0 : 1.0);
	vec2 tilt = (2.0 * bump.xy - 1.004) * sign(uv_ddx.x * uv_ddy.y - uv_ddx.y * uv_ddy.x);
	NORMAL = normalize(normal + along_u * tilt.x / max(length(along_u), 1e-12) - along_v * tilt.y / max(length(along_v), 1e-12));
	ALBEDO = thalweg_albedo(colour * albedo.rgb, OUTPUT_IS_SRGB);
	BACKLIGHT = is_foliage ? TRANSLUCENCY : vec3(0.0);
	ROUGHNESS = is_glass ? 0.1 : bump.a;
	SPECULAR = is_glass ? 0.8 : 0.1;
}
