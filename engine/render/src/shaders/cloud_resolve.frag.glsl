// Blends this frame's few cloud rays, which are in `u_clouds`, into the finer image that earlier frames have built up.

in vec3 v_direction;
in vec2 v_screen;

// The width of the filter, in rays.
const float SIGMA = 0.33;

void main() {
    Neighbourhood around = neighbourhood(v_screen, textureSize(u_clouds, 0));
    vec3 across = gaussian(around.across, SIGMA);
    vec3 up = gaussian(around.up, SIGMA);
    vec4 sum = vec4(0.0);
    vec4 low = vec4(1e4);
    vec4 high = vec4(0.0);
    for (int tap = 0; tap < 9; tap++) {
        vec4 traced = texelFetch(u_clouds, ivec2(around.columns[tap % 3], around.rows[tap / 3]), 0);
        sum += traced * across[tap % 3] * up[tap / 3];
        low = min(low, traced);
        high = max(high, traced);
    }
    float weight = dot(across, vec3(1.0)) * dot(up, vec3(1.0));
    vec2 before = reproject(safe_normalize(v_direction) * 1000.0 * (sum.b + 1e-3) / (sum.a + 1e-4));
    vec4 history = textureLod(u_history, before, 0.0);
    history = is_frozen > 0.5 ? history : clamp(history, low, high);
    float frames = is_on_screen(before) ? cloud_history_frames : 0.0;
    frag_colour = frames > 0.0 ? (sum + history * frames) / (weight + frames) : sum / weight;
}
