// Computes the sky's colour, and the aerial perspective between the eye and a point. atmosphere/sky_view.rs makes the
// lookup tables.

uniform sampler2D u_sky;

const float SKY_TABLE = 0.0;
const float HAZE_TABLE = 0.5;
// The scattering coefficients per metre at sea level. `SCALE_HEIGHTS_M` has the heights over which they fall to 1/e.
const vec3 RAYLEIGH = vec3(5.8e-6, 13.6e-6, 33.1e-6);
const float MIE = 11e-6;
// A factor on the optical depth. The sky is brighter relative to the ground than in nature, so less of its light must
// be mixed in.
const float CLEARNESS = 0.58;
const vec2 SCALE_HEIGHTS_M = vec2(8000.0, 1400.0);

vec3 sample_sky_table(vec3 direction, float table) {
    float cos_angle = dot(direction.xz, to_sun_xz) * inversesqrt(max(dot(direction.xz, direction.xz), 1e-12));
    vec3 roots = sqrt(max(vec3(0.5 - 0.5 * cos_angle, 0.5 + 0.5 * cos_angle, abs(direction.y)), 0.0));
    vec2 signed_uv = vec2(roots.x - roots.y, roots.z * sign(direction.y));
    return textureLod(u_sky, vec2(0.5, 0.25 + table) + signed_uv * vec2(15.5 / 32.0, 31.5 / 128.0), 0.0).rgb;
}

// The sky's colour without sun, stars or clouds. Below the horizon it is the planet, seen through the air.
vec3 sky(vec3 direction) {
    return sample_sky_table(direction, SKY_TABLE);
}

vec3 underwater_colour() {
    return mix(shallow, deep, 0.55) * (ambient + light * max(to_light.y, 0.0) * 0.6);
}

// The fraction of each colour that passes through the air between the eye and `position`.
vec3 transmittance(vec3 position, float distance_m) {
    // Finds the mean density along the ray of the air (x), the haze (y) and the mist (z).
    vec3 over_floors = eye.y - vec3(0.0, 0.0, mist_floor);
    vec3 from = max(over_floors, 0.0) / vec3(SCALE_HEIGHTS_M, mist_scale_height);
    vec3 to = max(over_floors + position.y, 0.0) / vec3(SCALE_HEIGHTS_M, mist_scale_height);
    vec3 span = max(abs(to - from), 0.002);
    vec3 density = exp(-min(from, to)) * (1.0 - exp(-span)) / span;
    float grey = MIE * density.y + (HEIGHT_FOG ? mist * density.z : 0.0);
    return exp(-distance_m * CLEARNESS * (RAYLEIGH * density.x * min(haze, 1.0) + grey * haze));
}

// The fog in front of `position`: the in-scattered light in rgb, and in alpha the fraction of the surface that it
// hides. Towards the view distance, everything fades into the sky.
vec4 aerial_perspective(vec3 position) {
    float distance_m = length(position);
    vec3 direction = position / max(distance_m, 0.001);
    vec3 hidden = 1.0 - transmittance(position, distance_m);
    vec4 fog = vec4(sample_sky_table(direction, HAZE_TABLE) * hidden, hidden.g);
    float rim = ramp(0.72 * view_distance, view_distance, length(position.xz));
    if (rim > 0.0) fog = mix(fog, vec4(sky(direction), 1.0), rim);
    return submerged > 0.5 ? vec4(underwater_colour(), 1.0) * (1.0 - exp(-0.15 - distance_m / 16.0)) : fog;
}
