// The colour of the sky, and of the air between the eye and the ground. air/sky_view.rs makes the tables.

uniform sampler2D u_sky;

const float SKY_TABLE = 0.0;
const float HAZE_TABLE = 0.5;
// For each metre at sea level, and the heights over which that falls to 1/e.
const vec3 RAYLEIGH = vec3(5.8e-6, 13.6e-6, 33.1e-6);
const float MIE = 11e-6;
// The sky is brighter than it should be against the ground, so less of it must do.
const float CLEARNESS = 0.58;
const vec2 THINS_M = vec2(8000.0, 1400.0);

vec3 sky_table(vec3 way, float table) {
    float toward = dot(way.xz, sunward) * inversesqrt(max(dot(way.xz, way.xz), 1e-12));
    vec3 roots = sqrt(max(vec3(0.5 - 0.5 * toward, 0.5 + 0.5 * toward, abs(way.y)), 0.0));
    vec2 signed_place = vec2(roots.x - roots.y, roots.z * sign(way.y));
    return textureLod(u_sky, vec2(0.5, 0.25 + table) + signed_place * vec2(15.5 / 32.0, 31.5 / 128.0), 0.0).rgb;
}

// Without sun, stars or clouds. Below the horizon it is the planet, through the air.
vec3 sky(vec3 way) {
    return sky_table(way, SKY_TABLE);
}

vec3 murk() {
    return mix(shallow, deep, 0.55) * (ambient + light * max(to_light.y, 0.0) * 0.6);
}

// How much of each colour gets through the air.
vec3 transmittance(vec3 at, float reach) {
    // The mean density along the way: of air, of haze and of mist.
    vec3 over_floors = eye.y - vec3(0.0, 0.0, mist_floor);
    vec3 from = max(over_floors, 0.0) / vec3(THINS_M, mist_thins);
    vec3 to = max(over_floors + at.y, 0.0) / vec3(THINS_M, mist_thins);
    vec3 span = max(abs(to - from), 0.002);
    vec3 density = exp(-min(from, to)) * (1.0 - exp(-span)) / span;
    float grey = MIE * density.y + (HEIGHT_FOG ? mist * density.z : 0.0);
    return exp(-reach * CLEARNESS * (RAYLEIGH * density.x * min(haze, 1.0) + grey * haze));
}

// The light that the air adds, and how much of the thing behind it is hidden. Towards the rim, all turns to sky.
vec4 air(vec3 at) {
    float reach = length(at);
    vec3 way = at / max(reach, 0.001);
    vec3 hidden = 1.0 - transmittance(at, reach);
    vec4 between = vec4(sky_table(way, HAZE_TABLE) * hidden, hidden.g);
    float rim = ramp(0.72 * view_distance, view_distance, length(at.xz));
    if (rim > 0.0) between = mix(between, vec4(sky(way), 1.0), rim);
    return submerged > 0.5 ? vec4(murk(), 1.0) * (1.0 - exp(-0.15 - reach / 16.0)) : between;
}
