// What a shader for the ground or the water knows about its chunk. Include this in a shader of your own.

#include "frame.gdshaderinc"

// Square layers of 129 texels, stacked from the top. docs/library.md describes them.
uniform sampler2D thalweg_texels : filter_linear, repeat_disable;
// The world's x and z of the chunk's corner, modulo 8,192 m, and the width of its cells.
uniform vec3 thalweg_chunk;
// Two sRGB noises, and the x and y of the normals of ripples.
uniform sampler2D thalweg_noise : filter_linear_mipmap, repeat_enable;
uniform bool thalweg_is_smooth = true;
uniform bool thalweg_is_blocky = false;

// How far to raise a vertex of the ground, so that it meets the next coarser level. Pass VERTEX, UV2 and MODEL_MATRIX.
float thalweg_morph_rise(vec3 vertex, vec2 uv2, mat4 model) {
	return uv2.x * thalweg_morph((model * vec4(vertex, 1.0)).xyz, 128.0 * thalweg_chunk.z);
}

// A vertex's position for tiling textures. It stays exact far from the origin, and when the origin moves.
vec3 thalweg_position(vec3 vertex) {
	return vertex + vec3(thalweg_chunk.x, 0.0, thalweg_chunk.y);
}

float thalweg_layer_count() {
	return float(textureSize(thalweg_texels, 0).y) / 129.0;
}

vec4 thalweg_layer(float layer, vec2 uv) {
	vec2 inside = clamp(uv, 0.5 / 129.0, 128.5 / 129.0);
	return textureLod(thalweg_texels, vec2(inside.x, (inside.y + layer) / thalweg_layer_count()), 0.0);
}

// The ground's sRGB colour, and in alpha its ambient occlusion.
vec4 thalweg_colour(vec2 uv) {
	vec4 texel = thalweg_layer(0.0, uv);
	vec3 colour = texel.rgb * texel.rgb;
	float green = thalweg_is_smooth ? clamp(3.0 * (colour.g - max(0.8 * colour.r, colour.b)) / (colour.g + 1e-4), 0.0, 1.0) : 0.0;
	return vec4(sqrt(mix(colour, colour * 0.56 + colour.g * vec3(0.135, 0.11, 0.075), green)), texel.a);
}

// The ground's normal in the terrain's space, which is finer than the mesh's.
vec3 thalweg_normal(vec2 uv) {
	vec2 tilt = thalweg_layer(1.0, uv).rg * 2.0 - 1.004;
	return vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 0.01)), tilt.y);
}

// The depth of the water, which is negative on land.
float thalweg_water_depth(vec2 uv) {
	float stored = thalweg_layer(1.0, uv).b * 2.0 - 1.0;
	return stored / (1.004 - abs(stored)) * (1.0 + 0.15 * thalweg_chunk.z);
}

// The weights of grass, forest floor and mud, and those of rock, scree, sand and snow. Together they sum to 1.
void thalweg_materials(vec2 uv, out vec3 soft, out vec4 hard) {
	bool has_materials = thalweg_layer_count() > 3.0;
	hard = has_materials ? thalweg_layer(2.0, uv) : vec4(0.0);
	vec2 mud_and_floor = has_materials ? thalweg_layer(3.0, uv).rg : vec2(0.0);
	soft = vec3(max(1.0 - dot(hard, vec4(1.0)) - mud_and_floor.x - mud_and_floor.y, 0.0), mud_and_floor.yx);
}

// The two noises, from 0 to 1, and the tilt of ripples.
vec4 thalweg_noise_at(vec2 uv) {
	vec4 texel = texture(thalweg_noise, uv);
	return vec4(pow(texel.rg, vec2(2.2)), texel.ba * 2.0 - 1.004);
}
