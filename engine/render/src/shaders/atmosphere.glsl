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

// Roughly the sky's colour at this sine of the elevation, on any bearing. It needs no lookup.
vec3 rough_sky(float up) {
    return mix(horizon + 0.3 * glow, ambient * vec3(0.6, 0.8, 1.1), min(2.2 * up, 1.0));
}

// The sky's colour in a reflected direction, without clouds or land.
vec3 reflected_sky(vec3 direction) {
#ifdef FORWARD
    if (!RIPPLES) return rough_sky(direction.y);
#endif
    return sky(direction);
}

vec3 underwater_colour() {
    return mix(shallow, deep, 0.55) * (ambient + light * max(to_light.y, 0.0) * 0.6) * eye_daylight;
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

vec3 apply_fog(vec4 fog, vec3 colour) {
    return colour * (1.0 - fog.a) + fog.rgb;
}

// The fog in front of a vertex. Forward shading blends it over display colours, so there it is converted: the blend is
// fitted to be right for ordinary ground, and to give the right contrast between that and bright ground.
vec4 vertex_fog(vec3 position) {
    vec4 fog = aerial_perspective(position);
#ifdef FORWARD
    float daylight = ambient.g + light.g * max(to_light.y, 0.0);
    vec3 samples = daylight * vec3(0.025, 0.07, 0.3);
    vec3 clear = tone_map(samples);
    vec3 fogged = tone_map(samples * (1.0 - fog.a) + fog.g);
    float contrast = (fogged.z - fogged.x) / max(clear.z - clear.x, 1e-4);
    fog = vec4(tone_map(apply_fog(fog, samples.yyy)) - contrast * clear.y, 1.0 - contrast);
#endif
    return fog;
}

// The maximum density of fair-weather mist, at dawn. This must match `MIST_PER_M` in uniforms.rs.
const float FAIR_MIST = 8e-5;

// The fraction of the sky that shows through a valley's mist, which hides the low sky just as it hides the far land.
float sky_through_mist(vec3 direction) {
    float overhead = HEIGHT_FOG ? max(mist - FAIR_MIST, 0.0) * mist_scale_height
        * exp(min(mist_floor - eye.y, 0.0) / mist_scale_height) : 0.0;
    return overhead > 0.002 ? exp(-CLEARNESS * haze * overhead / max(direction.y, 0.002)) : 1.0;
}

// The disc of the sun or the moon with its halo, as a factor on `light`.
float disc_and_halo(vec3 direction) {
    // `off` is about half the square of the angle to the light.
    float off = 1.0 - dot(direction, to_light);
    return smoothstep(-0.012, 0.004, direction.y) * (smoothstep(-8e-5, -5e-5, -off) * 40.0
        + 1.6e-4 / (off + 1e-4) * smoothstep(-0.03, 0.0, -off) * (1.0 - 0.7 * night));
}
