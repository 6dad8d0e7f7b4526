// The sea, lakes and rivers. Its depth comes from the chunk's texels, so it reads neither the screen nor the depth buffer.
shader_type spatial;
render_mode cull_disabled, depth_draw_always;

#include "chunk.gdshaderinc"

// The sRGB colours of shallow and of deep water.
uniform vec3 thalweg_shallow;
uniform vec3 thalweg_deep;

const vec3 ICE = vec3(0.71, 0.79, 0.84);
const vec3 FOAM = vec3(0.85);

varying vec3 position;
varying vec3 face;

void vertex() {
	position = thalweg_position(VERTEX);
	face = NORMAL;
	// Far water is drawn a little nearer than it is, so that it does not z-fight with a shallow bed.
	vec4 in_view = MODELVIEW_MATRIX * vec4(VERTEX, 1.0);
	float nearer = clamp(2e-6 * (length(in_view.xyz) - 200.0), 0.0, 0.03);
	POSITION = PROJECTION_MATRIX * vec4(in_view.xyz * (1.0 - nearer), 1.0);
}

// Noise that moves with the current. Two copies slide along, and each fades out before it jumps back.
vec4 flowing_noise(vec2 at, vec2 flow, float size_m, float time) {
	float phase = fract(0.5 * time);
	vec4 first = thalweg_noise_at((at - flow * phase) / size_m + time / 60.0);
	vec4 second = thalweg_noise_at((at - flow * fract(phase + 0.5)) / size_m + 0.37 - time / vec2(120.0, 60.0));
	return mix(first, second, abs(2.0 * phase - 1.0));
}

void fragment() {
	float depth = thalweg_is_blocky ? max(thalweg_water_depth(UV), 0.9) : thalweg_water_depth(UV);
	vec2 flow = thalweg_layer_count() > 3.0 ? (thalweg_layer(3.0, UV).ba * 2.0 - 1.004) * 7.0 : vec2(0.0);
	float speed = length(flow);
	vec4 near = flowing_noise(position.xz, flow, 8.0, TIME);
	vec4 far = flowing_noise(position.xz, flow, 64.0, TIME);
	float breeze = thalweg_noise_at(position.zx / 1024.0 - TIME / 900.0).g;
	float wet = smoothstep(-0.01, 0.03 + 0.01 * thalweg_chunk.z, depth);
	if (wet <= 0.0) {
		discard;
	}
	depth = max(depth, 0.0);

	float sea = step(abs(position.y), 0.15) * thalweg_ramp(0.5, 0.1, speed);
	float agitation = mix(0.2 + 0.6 * smoothstep(0.45, 0.75, breeze), 0.8 + 0.5 * breeze, sea) + 0.3 * min(speed, 3.0);
	float ice_or_foam = 2.0 * thalweg_layer(1.0, UV).a - 1.0;
	float ice = smoothstep(0.3, 0.7, -ice_or_foam + (far.g - 0.5) * 0.5 * step(0.01, -ice_or_foam));
	// Waves break in bands that follow the depth, and so run parallel to the shore.
	float wave = fract(TIME / 8.0 + 1.7 * sqrt(depth) + 2.0 * breeze);
	float surf = sea * thalweg_ramp(2.2, 0.4, depth) * (0.15 + smoothstep(0.0, 0.05, wave) * (1.0 - wave) * (1.0 - wave));
	float churn = 1.5 * (0.6 * near.g + 0.4 * far.g) - 1.12;
	float foam = smoothstep(0.0, 0.45, 0.5 * max(ice_or_foam, 0.0) + 0.42 * thalweg_ramp(0.9, 0.5, face.y) + 0.12 * min(speed, 1.0) + 0.75 * surf + churn);
	float cover = max(ice, 0.9 * foam);

	vec2 tilt = (0.6 * near.ba + 0.26 * far.ba) * agitation * (1.0 - ice);
	NORMAL = normalize(mat3(VIEW_MATRIX) * (mat3(MODEL_MATRIX) * (face + vec3(tilt.x, 0.0, -tilt.y)))) * (FRONT_FACING ? 1.0 : -1.0);
	float grazing = 1.0 - abs(dot(NORMAL, VIEW));
	float path = depth * (1.0 + 1.5 * grazing);
	vec3 colour = 0.62 * mix(thalweg_shallow, thalweg_deep, depth / (depth + 2.5));
	ALBEDO = thalweg_albedo(mix(colour, ice > foam ? ICE : FOAM, cover), OUTPUT_IS_SRGB);
	ALPHA = wet * mix(mix(0.2, 1.0, path / (path + 0.7)), 1.0, max(cover, pow(grazing, 4.0)));
	// Ripples that are too small to see blur the reflections.
	ROUGHNESS = mix(0.05 + 0.15 * min(agitation, 1.0) * thalweg_ramp(20.0, 600.0, length(VERTEX)), 0.7, cover);
	SPECULAR = 0.35;
}
