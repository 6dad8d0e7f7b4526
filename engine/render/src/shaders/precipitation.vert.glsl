// Positions a vertex of a raindrop or a snowflake. Each particle is one triangle around an ellipse. There are no
// attributes.

// Row 0 has the box's offset and the flutter. Row 1 has the streak's vector and the radius. Row 2 has the opacity and
// the angle of one pixel. See precipitation.rs.
uniform vec4 u_precipitation[3];

// In xy, coordinates in which the ellipse is the unit circle. In z, the particle's opacity.
out vec3 v_drop;
// The x, y and w of the position in clip space.
out vec3 v_clip;

const float BOX_M = 24.0;

void main() {
    relay();
    int id = gl_VertexID / 3;
    int corner = gl_VertexID - 3 * id;
    vec3 cell = vec3(id & 127, id >> 7, 0.0);
    vec3 randoms = vec3(hash(cell), hash(cell + vec3(0.0, 0.0, 1.0)), hash(cell + vec3(0.0, 0.0, 2.0)));
    // The flutter's periods divide the period of `time`, so nothing jumps when that wraps.
    vec2 flutter = sin(time * vec2(1.1781, 0.9204) + 900.0 * randoms.yz) * u_precipitation[0].w;
    vec3 position = (fract(randoms + (u_precipitation[0].xyz + vec3(flutter.x, 0.0, flutter.y)) / BOX_M) - 0.5) * BOX_M;
    float distance_m = length(position);

    // A particle that is thinner than a pixel is drawn one pixel wide, and fainter.
    float radius_m = max(u_precipitation[1].w, 0.8 * u_precipitation[2].y * distance_m);
    vec3 across = safe_normalize(cross(u_precipitation[1].xyz, position));
    vec3 along = 0.5 * u_precipitation[1].xyz * step(0.1, -u_precipitation[1].y)
        + safe_normalize(cross(position, across)) * radius_m;
    vec2 on_ellipse = corner == 0 ? vec2(0.0, -2.0) : vec2(corner == 1 ? 1.73 : -1.73, 1.0);
    float fade = ramp(0.5, 1.5, distance_m) * ramp(0.5 * BOX_M, 0.35 * BOX_M, distance_m);
    v_drop = vec3(on_ellipse, u_precipitation[2].x * fade * sqrt(max(u_precipitation[1].w / max(radius_m, 1e-6), 0.0)));
    gl_Position = fade > 0.0
        ? u_to_clip * vec4(position + across * radius_m * on_ellipse.x + along * on_ellipse.y, 1.0)
        : vec4(0.0, 0.0, 2.0, 1.0);
    v_clip = gl_Position.xyw;
}
