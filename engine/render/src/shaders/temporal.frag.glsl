// Temporal anti-aliasing and upscaling (Karis, 2014). Each frame samples the scene at different points within its
// pixels. This pass follows each output pixel back to the previous frame, checks the colour there against this frame's
// samples, and blends the two. It works on display colours, so that one very bright sample cannot outweigh the rest.

// The next frame's history. Alpha is the number of frames that the colour stands for. It is negative on figures, so
// that the land which they uncover does not inherit their colour.
layout(location = 1) out vec4 next_history;

in vec3 v_direction;
in vec2 v_screen;

// The width of the filter in output pixels, and its width in the scene's pixels where there is no history yet.
const float SIGMA = 0.34;
const float FIRST_SIGMA = 0.45;
// However little a pixel trusts its history, it keeps this many frames of it, or edges would crawl.
const float MIN_FRAMES = 2.5;

struct History {
    vec3 colour;
    float frames;
    // How the colour differs from its surroundings.
    vec3 detail;
};

// Samples the history with a Catmull-Rom filter. Five bilinear lookups cover the 4 x 4 texels but for their corners.
History sample_history(vec2 screen, vec2 size) {
    vec2 centre = floor(screen * size - 0.5) + 0.5;
    vec2 f = screen * size - centre;
    vec2 before = -0.5 * f * (1.0 - f) * (1.0 - f);
    vec2 after = -0.5 * f * f * (1.0 - f);
    vec2 inner = 1.0 - before - after;
    vec2 middle = (centre + f * (0.5 + f * (2.0 - 1.5 * f)) / inner) / size;
    vec2 low = (centre - 1.0) / size;
    vec2 high = (centre + 2.0) / size;
    vec4 weights = vec4(before, after) * inner.yxyx;
    vec4 nearest = textureLod(u_history, middle, 0.0);
    mat4x3 outer = mat4x3(textureLod(u_history, vec2(low.x, middle.y), 0.0).rgb,
        textureLod(u_history, vec2(middle.x, low.y), 0.0).rgb, textureLod(u_history, vec2(high.x, middle.y), 0.0).rgb,
        textureLod(u_history, vec2(middle.x, high.y), 0.0).rgb);
    vec3 colour = (nearest.rgb * inner.x * inner.y + outer * weights) / (inner.x * inner.y + dot(weights, vec4(1.0)));
    return History(colour, nearest.a, colour - outer * vec4(0.25));
}

void main() {
    ivec2 scene_size = textureSize(u_scene, 0);
    vec2 size = vec2(textureSize(u_history, 0));
    Neighbourhood around = neighbourhood(v_screen, scene_size);

    // The pixel moves with the nearest surface around it, so that an object keeps its smooth outline.
    ivec2 front = ivec2(around.columns[1], around.rows[1]);
    float front_depth = texelFetch(u_depths, front, 0).r;
    for (int corner = 0; corner < 4; corner++) {
        ivec2 texel = ivec2(around.columns[2 * (corner % 2)], around.rows[2 * (corner / 2)]);
        float depth = texelFetch(u_depths, texel, 0).r;
        front = depth < front_depth ? texel : front;
        front_depth = min(depth, front_depth);
    }
    vec4 motion_texel = front_depth < 1.0 ? texelFetch(u_motions, front, 0) : vec4(0.0);
    int kind = unpack_kind(motion_texel);
    vec3 position = v_direction * view_depth_m(front_depth) - (kind == CHARACTER ? character_step : vec3(0.0));
    vec2 before = is_frozen > 0.5 ? v_screen : reproject(position) - unpack_motion(motion_texel);
    History history = sample_history(before, size);

    // A moving pixel trusts its history less: resampling blurs the history, and more of it gets uncovered.
    bool is_figure = kind >= FIGURE;
    float speed = length((before - v_screen) * size);
    float moving = speed / (speed + 0.25);
    float steadiness = texelFetch(u_scene, ivec2(around.columns[1], around.rows[1]), 0).a;
    float trust = is_frozen > 0.5 ? 1.0 : steadiness * (1.0 - 0.75 * moving);
    float frames = is_figure || is_frozen > 0.5 ? abs(history.frames) : max(history.frames, 0.0);
    frames = is_on_screen(before) ? min(frames, max(history_frames * trust, min(history_frames, MIN_FRAMES))) : 0.0;

    // The filter narrows from one of the scene's pixels to one of the output's as the samples add up.
    float sigma = max(SIGMA * float(scene_size.y) / size.y, FIRST_SIGMA * inversesqrt(max(1.0 + 0.3 * frames, 1.0)));
    vec3 across = gaussian(around.across, sigma);
    vec3 up = gaussian(around.up, sigma);
    vec3 sum = vec3(0.0);
    vec3 mean = vec3(0.0);
    vec3 mean_square = vec3(0.0);
    for (int tap = 0; tap < 9; tap++) {
        vec3 colour = texelFetch(u_scene, ivec2(around.columns[tap % 3], around.rows[tap / 3]), 0).rgb;
        sum += colour * (across[tap % 3] * up[tap / 3]);
        mean += colour / 9.0;
        mean_square += colour * colour / 9.0;
    }
    vec3 spread = sqrt(max(mean_square - mean * mean, 0.0));
    if (is_frozen < 0.5) {
        vec3 tolerance = spread * (1.0 + 1.5 * trust) + 0.012 * trust;
        history.colour = clamp(history.colour, mean - tolerance, mean + tolerance);
    }
    float total = frames + dot(across, vec3(1.0)) * dot(up, vec3(1.0));
    vec3 colour = ((frames > 0.0 ? history.colour * frames : vec3(0.0)) + sum) / total;
    next_history = vec4(colour, is_figure ? -total : total);
    // Only the output is sharpened, so that the sharpening does not add up.
    vec3 sharpening = frames > 2.0 ? clamp(0.3 * moving * history.detail, -0.3 * spread, 0.3 * spread) : vec3(0.0);
    frag_colour = vec4(dithered(colour + sharpening), 1.0);
}
