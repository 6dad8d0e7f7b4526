// Positions a vertex of a grid over the screen, and computes the display colours of the day sky there. There are no
// attributes. In this shader `u_to_clip` holds the camera's axes.

// `DAY_SKY_VERTICES` in passes/view.rs depends on these. The rows are densest at the horizon, where the sky changes
// fastest.
const int COLUMNS = 12;
const int ROWS_BELOW = 6;
const int ROWS_ABOVE = 12;

out vec3 v_direction;
// The colour of the bare sky, and in alpha how much of the sun and the clouds shows through the mist.
out vec4 v_sky;
// The colours of a thin cloud and of a thick one.
out vec3 v_thin;
out vec3 v_thick;

void main() {
    relay();
    int cell = gl_VertexID / 6;
    int corner = gl_VertexID % 6;
    float column = float(cell % COLUMNS + (0x16 >> corner & 1)) / float(COLUMNS);
    int row = cell / COLUMNS + (0x34 >> corner & 1) - ROWS_BELOW;
    float horizon_y = clamp(-u_to_clip[2].y / max(u_to_clip[1].y, 1e-4), -1.0, 1.0);
    float from_horizon = float(row) / float(row < 0 ? ROWS_BELOW : ROWS_ABOVE);
    vec2 on_screen = vec2(2.0 * column - 1.0, mix(horizon_y, sign(from_horizon), from_horizon * from_horizon));
    gl_Position = vec4(on_screen, 1.0, 1.0);
    v_direction = mat3(u_to_clip) * vec3(on_screen, 1.0);

    vec3 direction = safe_normalize(v_direction);
    float shown = sky_through_mist(direction);
    vec3 of_mist = sample_sky_table(direction, HAZE_TABLE) * (1.0 - shown);
    v_sky = vec4(tone_map(of_mist + shown * sky(direction)), shown);
    v_thin = tone_map(of_mist + shown * flat_cloud_colour(direction, 0.0));
    v_thick = tone_map(of_mist + shown * flat_cloud_colour(direction, THICK_CLOUD));
}
