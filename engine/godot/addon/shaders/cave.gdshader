// The rock of caves and arches. Each vertex has its sRGB colour, and in alpha the square root of the daylight that reaches
// it. That dims the ambient light, and leaves the scene's own lights alone.
shader_type spatial;

#include "chunk.gdshaderinc"

uniform sampler2DArray thalweg_albedos : filter_linear_mipmap_anisotropic, repeat_enable;
uniform float thalweg_own_sizes[8];

const int ROCK = 2;
const float TILE_M = 8.0;
// The sRGB value of a factor of 1.
const float NEUTRAL = 0.735;

varying vec3 position;
varying vec3 face;

void vertex() {
	position = thalweg_position(VERTEX);
	face = NORMAL;
}

void fragment() {
	vec3 weights = pow(abs(face), vec3(4.0));
	vec3 at = position / TILE_M;
	vec3 rock = weights.x * texture(thalweg_albedos, vec3(at.z, -at.y, float(ROCK))).rgb
		+ weights.y * texture(thalweg_albedos, vec3(at.xz, float(ROCK))).rgb
		+ weights.z * texture(thalweg_albedos, vec3(at.x, -at.y, float(ROCK))).rgb;
	rock /= weights.x + weights.y + weights.z;
	vec3 colour = thalweg_own_sizes[ROCK] > 0.0 ? rock : 0.87 * COLOR.rgb * (thalweg_is_smooth ? rock / NEUTRAL : vec3(1.0));
	ALBEDO = thalweg_albedo(colour, OUTPUT_IS_SRGB);
	ROUGHNESS = 0.85;
	SPECULAR = 0.15 * COLOR.a;
	AO = COLOR.a * COLOR.a;
}
