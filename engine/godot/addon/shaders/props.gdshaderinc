// What the shaders of plants, rocks and buildings share.
//
// An instance's colour is its sRGB tint, with the width of its chunk in alpha. Its custom data is how far it rises as the
// chunk morphs, the factors on its width and its height in the parent chunk, and the index of its impostor.

#include "frame.gdshaderinc"

uniform sampler2DArray albedos : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2DArray normals : filter_linear_mipmap, repeat_enable;
// The distances between which the mesh is drawn, at a `view.detail` of 1 or more.
uniform vec2 band;

// A mesh begins to fade into the next at this fraction of the distance at which it is gone.
const float FADE_START = 0.85;
// Light shines through leaves by this fraction of their colour.
const vec3 TRANSLUCENCY = vec3(0.55, 0.6, 0.25);

// How far the mesh has faded in, and how far it has faded out.
vec2 fades_at(vec3 foot) {
	vec2 ends = band * min(texelFetch(thalweg_frame, ivec2(0, 0), 0).w, 1.0);
	float distance_m = distance(foot, texelFetch(thalweg_frame, ivec2(1, 0), 0).xyz);
	return vec2(ends.x > 0.0 ? thalweg_ramp(FADE_START * ends.x, ends.x, distance_m) : 1.0, thalweg_ramp(FADE_START * ends.y, ends.y, distance_m));
}

// Each pixel belongs to one of the two meshes that cross-fade.
bool is_faded(vec2 fades, vec2 pixel) {
	float dither = fract(52.98 * fract(dot(pixel, vec2(0.0671, 0.00584))));
	return dither >= fades.x || dither < fades.y;
}

// The factors on the prop's width and height. Props that the parent chunk lacks shrink away, each at its own time.
vec2 morphed_scale(vec4 custom, float morph, mat4 model) {
	float eagerness = 1.0 + 0.6 * abs(normalize(model[0].xyz).x);
	return custom.z == 0.0 ? vec2(thalweg_ramp(1.0, 0.6, morph * eagerness)) : mix(vec2(1.0), custom.yz, morph);
}

// The wind's displacement of a vertex whose sway is 1.
vec3 wind(vec3 vertex, mat4 model, float time) {
	float phase = 9.0 * model[0].x;
	return vec3(0.54, 0.0, 0.24) * (0.83 + sin(phase - 1.18 * time)) + vec3(0.25, 0.0, -0.3) * sin(phase + vertex.x + vertex.z + 2.75 * time);
}

// Small mipmaps spread thin leaves out until they would fail the alpha test, so the coverage is raised with the level.
float boosted(float coverage, vec2 ddx, vec2 ddy) {
	return coverage * (1.0 + 0.06 * log2(max(65536.0 * max(dot(ddx, ddx), dot(ddy, ddy)), 1.0)));
}
