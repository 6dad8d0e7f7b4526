// Places a corner of a raindrop or a snowflake, each one triangle around an ellipse. There are no attributes.

// The box's shift and the flutter; the streak and the radius; the opacity and a pixel's angle. See precipitation.rs.
uniform vec4 u_falling[3];

// The ellipse is the unit circle in these, and then how dense it is.
out vec3 v_drop;

const float BOX_M = 24.0;

void main() {
    relay();
    int number = gl_VertexID / 3;
    int corner = gl_VertexID - 3 * number;
    vec3 cell = vec3(number & 127, number >> 7, 0.0);
    vec3 lots = vec3(hash(cell), hash(cell + vec3(0.0, 0.0, 1.0)), hash(cell + vec3(0.0, 0.0, 2.0)));
    // The periods divide that of `time`.
    vec2 flutter = sin(time * vec2(1.1781, 0.9204) + 900.0 * lots.yz) * u_falling[0].w;
    vec3 at = (fract(lots + (u_falling[0].xyz + vec3(flutter.x, 0.0, flutter.y)) / BOX_M) - 0.5) * BOX_M;
    float reach = length(at);

    // One that is thinner than a pixel is drawn as wide as one, and fainter.
    float radius_m = max(u_falling[1].w, 0.8 * u_falling[2].y * reach);
    vec3 across = unit(cross(u_falling[1].xyz, at));
    vec3 along = 0.5 * u_falling[1].xyz * step(0.1, -u_falling[1].y) + unit(cross(at, across)) * radius_m;
    vec2 place = corner == 0 ? vec2(0.0, -2.0) : vec2(corner == 1 ? 1.73 : -1.73, 1.0);
    float seen = ramp(0.5, 1.5, reach) * ramp(0.5 * BOX_M, 0.35 * BOX_M, reach);
    v_drop = vec3(place, u_falling[2].x * seen * sqrt(max(u_falling[1].w / max(radius_m, 1e-6), 0.0)));
    gl_Position = seen > 0.0 ? u_to_clip * vec4(at + across * radius_m * place.x + along * place.y, 1.0) : vec4(0.0, 0.0, 2.0, 1.0);
}
