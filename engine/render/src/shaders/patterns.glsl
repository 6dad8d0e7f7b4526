// Samples the patterns, which are the textures of models. textures/patterns.rs in thalweg-assets describes the
// channels.

uniform sampler2DArray u_patterns;

// The fraction of a pixel that a foliage card covers, from its texel's coverage and the derivatives of its texture
// coordinates. Small mipmaps spread thin leaves out until they would fail any alpha test, so the coverage is boosted
// with the mipmap level.
float coverage_of(float stored, vec2 ddx, vec2 ddy) {
    float mipmap = 0.5 * log2(max(65536.0 * max(dot(ddx, ddx), dot(ddy, ddy)), 1.0));
    return smoothstep(0.12, 0.88, stored * (1.0 + 0.07 * mipmap));
}

// The coverage below which a pixel of foliage is discarded. Where frames are averaged it varies between them, so that
// they average to the true coverage.
float coverage_cutoff() {
    return TEMPORAL ? 0.15 + 0.6 * fract(5.0 * dither()) : 0.45;
}
