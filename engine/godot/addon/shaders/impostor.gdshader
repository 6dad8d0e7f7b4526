// A far plant: a quad that faces the viewer, with the two images that were taken from the nearest elevations.
shader_type spatial;
render_mode cull_disabled, skip_vertex_transform;

#include "props.gdshaderinc"

// For each plant: the height of its centre, its horizontal and its vertical radius, and its texture layer.
uniform vec4 frames[32];
// The sRGB tint that each plant's images were taken with.
uniform vec4 typical_tints[32];

// The width of the finest chunks. Only in those does an impostor give way to a mesh.
const float FINEST_CHUNK_M = 32.0;
// An image has no shadows of its own, so it is darkened to match the mesh.
const float SHADE = 0.92;

varying flat vec3 tint;
varying flat vec2 fades;
// The texture layer, and the image's number with its fraction.
varying flat vec2 view;
varying flat vec3 right;
varying flat vec3 up;

void vertex() {
	int index = int(INSTANCE_CUSTOM.w + 0.5);
	vec4 frame = frames[index];
	vec3 foot = MODEL_MATRIX[3].xyz;
	float morph = thalweg_morph(foot, COLOR.a);
	vec4 viewer = texelFetch(thalweg_frame, ivec2(1, 0), 0);
	fades = COLOR.a <= FINEST_CHUNK_M ? fades_at(foot) : vec2(1.0, 0.0);
	vec2 scale = vec2(length(MODEL_MATRIX[0].xyz), length(MODEL_MATRIX[1].xyz)) * morphed_scale(INSTANCE_CUSTOM, morph, MODEL_MATRIX);
	scale *= fades.x > 0.0 ? thalweg_ramp(viewer.w, 0.7 * viewer.w, distance(foot, viewer.xyz)) : 0.0;

	vec3 centre = foot + vec3(0.0, morph * INSTANCE_CUSTOM.x + frame.x * scale.y, 0.0);
	bool is_parallel = PROJECTION_MATRIX[3][3] == 1.0;
	vec3 to_viewer = is_parallel ? INV_VIEW_MATRIX[2].xyz : INV_VIEW_MATRIX[3].xyz - centre;
	vec3 back = normalize(vec3(to_viewer.x + 1e-4, max(to_viewer.y, 0.0), to_viewer.z));
	vec3 across = normalize(vec3(back.z, 0.0, -back.x));
	vec3 upward = cross(back, across);
	across *= MODEL_MATRIX[0].x < 0.0 ? -1.0 : 1.0;
	vec2 half_size = vec2(frame.y * scale.x, length(vec2(frame.z * upward.y, frame.y * back.y)) * scale.y);
	vec3 corner = centre + across * half_size.x * (2.0 * UV.x - 1.0) + upward * half_size.y * (1.0 - 2.0 * UV.y);
	// The quad that casts the shadow lies behind the plant, or it would shade half of the quad that is seen.
	if (IN_SHADOW_PASS) {
		corner -= normalize(to_viewer) * 0.6 * frame.y * scale.x;
	}
	VERTEX = (VIEW_MATRIX * vec4(corner, 1.0)).xyz;
	NORMAL = mat3(VIEW_MATRIX) * back;
	right = mat3(VIEW_MATRIX) * across;
	up = mat3(VIEW_MATRIX) * upward;
	tint = COLOR.rgb / typical_tints[index].rgb;
	view = vec2(frame.w, min(atan(back.y, upward.y) / (PI / 2.0), 0.999) * 3.0);
}

vec3 in_image(float image, vec2 uv) {
	return vec3(0.5 * (uv + vec2(mod(image, 2.0), floor(0.5 * image))), view.x);
}

void fragment() {
	float blend = thalweg_ramp(0.3, 0.7, fract(view.y));
	vec3 lower = in_image(floor(view.y), UV);
	vec3 higher = in_image(floor(view.y) + 1.0, UV);
	// The smallest mipmaps would mix the four images.
	float level = min(log2(128.0 * max(length(dFdx(UV)), length(dFdy(UV)))) - 0.5, 4.0);
	vec4 albedo = mix(textureLod(albedos, lower, level), textureLod(albedos, higher, level), blend);
	vec4 normal = mix(textureLod(normals, lower, level), textureLod(normals, higher, level), blend);
	if (albedo.a < 0.45 || is_faded(fades, FRAGCOORD.xy)) {
		discard;
	}
	vec3 local = 2.0 * normal.xyz - 1.0;
	NORMAL = normalize(right * local.x + up * local.y + NORMAL * (FRONT_FACING ? local.z : -local.z));
	ALBEDO = thalweg_albedo(SHADE * albedo.rgb * mix(vec3(1.0), tint, normal.a), OUTPUT_IS_SRGB);
	BACKLIGHT = TRANSLUCENCY * normal.a;
	ROUGHNESS = 1.0;
	SPECULAR = 0.0;
}
