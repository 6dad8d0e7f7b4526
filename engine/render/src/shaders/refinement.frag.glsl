// Refines an upscaled picture while the camera rests, where temporal anti-aliasing is off. Each frame is shifted by a
// different fraction of a pixel, and its samples are blended into the output pixels on which they fall. Nothing is
// reprojected, which makes this cheap enough for a software renderer.

in vec2 v_screen;

// Row 0 has the scene's size and its jitter, in pixels. Row 1 has the number of output pixels along one of the scene's,
// and the rate at which a sample replaces the history.
uniform vec4 u_refinement[2];

// The output's alpha marks the pixels of what moves, and of figures that rest. It is lower than 1 by this many 255ths,
// which is too little to make a window transparent. The second mark wears off by one in each frame.
const float MOVING = 5.0;
const float RESTING = 4.0;

void main() {
    vec2 size = u_refinement[0].xy;
    vec2 at = v_screen * size + u_refinement[0].zw;
    vec4 scene = textureLod(u_scene, at / size, 0.0);
    vec4 history = texelFetch(u_history, ivec2(gl_FragCoord.xy), 0);
    vec2 offset = (fract(at) - 0.5) * u_refinement[1].x;
    float closeness = max(1.0 - 1.6 * dot(offset, offset), 0.0);
    float earlier_mark = floor(255.5 - 255.0 * history.a);
    float mark = scene.a < 0.7 ? MOVING : scene.a < 0.9 ? RESTING : earlier_mark < MOVING ? earlier_mark - 1.0 : 0.0;
    // Whatever moves by itself is shown as it is now, and so is the land that it has just uncovered. A resting figure
    // keeps a few frames, which is enough to steady its outline.
    float rate = u_refinement[1].y * (0.04 + closeness * closeness);
    rate = max(mark, earlier_mark) >= MOVING ? 1.0 : mark > 0.0 ? max(rate, 0.1 + 0.25 * closeness) : rate;
    // The second term keeps a small difference from being rounded away.
    vec3 change = scene.rgb - history.rgb;
    vec3 colour = history.rgb + change * rate + clamp(change, -0.002, 0.002) * closeness;
    frag_colour = vec4(rate < 1.0 ? colour : scene.rgb, 1.0 - max(mark, 0.0) / 255.0);
}
