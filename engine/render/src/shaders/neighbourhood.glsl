// Finds the 3 x 3 texels of a jittered image around an output pixel, and weighs them by their distance from it.

struct Neighbourhood {
    ivec3 columns;
    ivec3 rows;
    // The distances of the columns and the rows from the output pixel's centre, in texels.
    vec3 across;
    vec3 up;
};

Neighbourhood neighbourhood(vec2 screen, ivec2 size) {
    vec2 at = screen * vec2(size) + jitter;
    vec2 nearest = floor(at);
    vec3 columns = nearest.x + vec3(-1.0, 0.0, 1.0);
    vec3 rows = nearest.y + vec3(-1.0, 0.0, 1.0);
    return Neighbourhood(clamp(ivec3(columns), 0, size.x - 1), clamp(ivec3(rows), 0, size.y - 1),
        columns + 0.5 - at.x, rows + 0.5 - at.y);
}

// A Gaussian with the standard deviation `sigma`, whose integral is 1.
vec3 gaussian(vec3 offsets, float sigma) {
    return exp(offsets * offsets * (-0.5 / (sigma * sigma))) * (0.3989 / sigma);
}
