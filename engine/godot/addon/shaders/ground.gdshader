// The ground. A pixel blends its two strongest materials. Each is drawn larger with distance, as a blend of two scales, so
// that there is detail at every range and never many repeats in view.
shader_type spatial;

#include "chunk.gdshaderinc"

// A layer for each material, and one for a forest from above. The albedo is a factor on the ground's colour, with a height
// in alpha. The normal has the roughness in alpha.
uniform sampler2DArray thalweg_albedos : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2DArray thalweg_normals : filter_linear_mipmap_anisotropic, repeat_enable;
// For a layer with a texture of your own, the width of its tile. Its albedo is then the colour itself.
uniform float thalweg_own_sizes[8];

const int FOREST_FLOOR = 1;
const int ROCK = 2;
const int SCREE = 3;
const int CANOPY = 7;
const float CANOPY_FROM_M = 256.0;
// The sRGB value of a factor of 1.
const float NEUTRAL = 0.735;

varying vec3 position;
varying vec3 face;

struct Detail {
	vec3 colour;
	vec3 tilt;
	float height;
	float roughness;
};

void vertex() {
	VERTEX.y += thalweg_morph_rise(VERTEX, UV2, MODEL_MATRIX);
	position = thalweg_position(VERTEX);
	face = NORMAL;
}

// Samples a layer on the plane of two axes. The gradients are given, because the layer and the scale vary between pixels.
Detail sample_layer(int layer, vec3 at, vec3 ddx, vec3 ddy, mat3 axes, float tile_m) {
	vec3 uv = vec3((at * axes).xy / tile_m, float(layer));
	vec2 uv_ddx = (ddx * axes).xy / tile_m;
	vec2 uv_ddy = (ddy * axes).xy / tile_m;
	vec4 albedo = textureGrad(thalweg_albedos, uv, uv_ddx, uv_ddy);
	vec4 normal = textureGrad(thalweg_normals, uv, uv_ddx, uv_ddy);
	return Detail(albedo.rgb, axes * vec3(2.0 * normal.x - 1.004, 1.004 - 2.0 * normal.y, 0.0), albedo.a - 0.5, normal.a);
}

Detail detail_of(int material, vec3 ground, vec3 normal, vec3 at, vec3 ddx, vec3 ddy, float distance_m) {
	float own_m = thalweg_own_sizes[material];
	float size = clamp(0.5 * log2(distance_m) - (own_m > 0.0 ? 2.2 : 1.16), 0.0, 4.999);
	float contrast = mix(1.0, material == ROCK ? 1.0 : material == SCREE ? 0.6 : 0.35, smoothstep(0.3, 1.6, size));
	int layer = material;
	if (material == FOREST_FLOOR && (own_m == 0.0 || distance_m > CANOPY_FROM_M)) {
		float beyond = log2(distance_m / CANOPY_FROM_M);
		contrast = (beyond > 0.0 ? 1.0 : contrast) * min(0.7 * abs(beyond), 1.0);
		if (beyond > 0.0) {
			layer = CANOPY;
			size = clamp(size - 1.0, 3.6, 4.999);
			own_m = 0.0;
		}
	}
	// Rock is projected from the side that it faces, where it is steep.
	mat3 axes = mat3(vec3(1.0, 0.0, 0.0), vec3(0.0, 0.0, 1.0), vec3(0.0));
	if (material == ROCK && normal.y < 0.75) {
		axes = mat3(abs(normal.x) > abs(normal.z) ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0), vec3(0.0, -1.0, 0.0), vec3(0.0));
	}
	// A tile of your own is rounded so that a whole number of the largest fit into the period of positions.
	float tile_m = (own_m > 0.0 ? 8192.0 / round(8192.0 / own_m) : 2.0) * exp2(2.0 * floor(size));
	Detail near = sample_layer(layer, at, ddx, ddy, axes, 8192.0 / max(round(8192.0 / tile_m), 1.0));
	Detail far = sample_layer(layer, at, ddx, ddy, axes, 8192.0 / max(round(2048.0 / tile_m), 1.0));
	float blend = smoothstep(0.0, 1.0, fract(size));
	// The square roots keep a blend of unrelated patterns at full contrast.
	vec2 weights = sqrt(vec2(1.0 - blend, blend));
	vec3 factor = 1.0 + contrast * ((near.colour / NEUTRAL - 1.0) * weights.x + (far.colour / NEUTRAL - 1.0) * weights.y);
	return Detail(
		own_m > 0.0 ? mix(near.colour, far.colour, blend) : ground * factor,
		contrast * (near.tilt * weights.x + far.tilt * weights.y),
		own_m > 0.0 ? 0.0 : near.height * weights.x + far.height * weights.y,
		mix(near.roughness, far.roughness, blend));
}

// Inserts a material into the three strongest so far, whose weights and numbers are in descending order.
void rank(inout vec3 weights, inout ivec2 materials, float weight, int material) {
	materials = weight > weights.x ? ivec2(material, materials.x) : weight > weights.y ? ivec2(materials.x, material) : materials;
	weights = max(weights, vec3(weight, min(weights.xy, vec2(weight))));
}

void fragment() {
	vec3 normal = thalweg_is_smooth ? thalweg_normal(UV) : face;
	// On slopes, noise that is finer than a texel frays the edges of rock and snow.
	vec2 fray = (thalweg_noise_at(position.xz / thalweg_chunk.z / 32.0).rg - 0.5) * thalweg_ramp(0.97, 0.85, normal.y);
	vec2 uv = UV + (thalweg_is_smooth ? fray * (3.0 / 129.0) : vec2(0.0));
	if (thalweg_is_blocky) {
		float block_cells = max(1.0 / thalweg_chunk.z, 2.0);
		uv = ((floor((UV * 129.0 - 0.5 - 0.5 * face.xz) / block_cells) + 0.5) * block_cells + 0.5) / 129.0;
	}
	vec4 texel = thalweg_colour(uv);
	vec3 colour = texel.rgb;
	vec3 ddx = dFdx(position);
	vec3 ddy = dFdy(position);
	vec3 warp = (thalweg_noise_at(position.xz / 128.0).rrg - 0.5) * vec3(1.5, 0.0, 1.5);
	ROUGHNESS = 0.9;

	if (thalweg_layer_count() > 3.0) {
		vec3 soft;
		vec4 hard;
		thalweg_materials(uv, soft, hard);
		colour *= 1.0 - (hard.r + hard.g) * vec3(0.14, 0.125, 0.12) * smoothstep(0.28, 0.45, colour.g);
		vec3 ranks = vec3(0.0);
		ivec2 materials = ivec2(0);
		float all_weights[7] = {soft.x, soft.y, hard.r, hard.g, hard.b, soft.z, hard.a};
		for (int material = 0; material < 7; material++) {
			rank(ranks, materials, all_weights[material], material);
		}
		// The third material's weight is subtracted, so that a material has none where another takes its place.
		vec2 weights = max(ranks.xy - max(ranks.z, 0.03), vec2(1e-3, 0.0));
		Detail first = detail_of(materials.x, colour, normal, position + warp, ddx, ddy, length(VERTEX));
		Detail second = first;
		if (weights.y > 0.0) {
			second = detail_of(materials.y, colour, normal, position + warp, ddx, ddy, length(VERTEX));
		}
		// The material whose texture is higher shows first, so stones poke through grass instead of fading into it.
		weights *= max(1.0 + 2.5 * vec2(first.height, second.height), 0.1);
		float blend = weights.y * weights.y / dot(weights, weights);
		colour = mix(first.colour, second.colour, blend);
		normal = normalize(normal + mix(first.tilt, second.tilt, blend));
		ROUGHNESS = mix(first.roughness, second.roughness, blend);
	}

	// Wet ground is darker, and water takes the red out of what lies under it.
	float depth = thalweg_water_depth(UV);
	colour *= sqrt((1.0 - clamp(0.25 + 1.25 * depth, 0.0, 0.25)) * (1.0 - clamp(0.2 * depth, 0.0, 1.0) * vec3(0.75, 0.42, 0.35)));
	ALBEDO = thalweg_albedo(colour, OUTPUT_IS_SRGB);
	NORMAL = normalize(mat3(VIEW_MATRIX) * (mat3(MODEL_MATRIX) * normal));
	SPECULAR = 0.15;
	AO = texel.a;
	AO_LIGHT_AFFECT = 0.5;
}
