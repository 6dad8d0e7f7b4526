// Maps linear light to display colours.

// The tone curve is x (a x + b) / (x (c x + d) + e). `TONE_CURVE` holds a, b, c and d, and `TONE_CURVE_TOE` is e.
const vec4 TONE_CURVE = vec4(1.55, 0.3, 1.46, 0.62);
const float TONE_CURVE_TOE = 0.36;
const float PLAIN_EXPOSURE = 0.8;

vec3 tone_map(vec3 colour) {
    colour *= exposure;
    if (TONE_MAPPING) {
        colour = colour * (TONE_CURVE.x * colour + TONE_CURVE.y)
            / (colour * (TONE_CURVE.z * colour + TONE_CURVE.w) + TONE_CURVE_TOE);
    } else {
        colour *= PLAIN_EXPOSURE;
    }
    return sqrt(max(colour, 0.0));
}
