// Places a corner of a puff of spray or smoke. There are no attributes: the vertex's number says which corner of which
// prop or part it is.

out vec3 v_at;
out vec4 v_air;
// From -1 to 1 across the puff, its own place in the noise, and how dense it is.
out vec4 v_puff;

struct Puff {
    vec3 middle;
    float radius_m;
    float lot;
    float density;
};

Puff spray(Prop prop) {
    float lot = fract(17.0 * prop.axis.x + 5.0 * prop.axis.y);
    float age = fract(time * 0.25 + lot);
    // It bursts out fast, then hangs and spreads.
    float flown = age * (2.0 - age);
    vec3 middle = prop.foot + prop.scale * (vec3(2.4 * prop.axis.x, 1.0 + 3.0 * lot, 2.4 * prop.axis.y) * flown + vec3(0.0, 0.8, 0.0));
    return Puff(middle, prop.scale * (0.7 + 1.8 * flown), lot, smoothstep(0.0, 0.1, age) * (1.0 - age));
}

// As figures/smoke.rs packs it.
Puff smoke(Part part) {
    return Puff(part.middle, part.axes[0].x, part.colour.r, part.colour.g);
}

void main() {
    relay();
    int corner = gl_VertexID % 6;
    Puff puff;
    if (u_stance == PART) puff = smoke(part_at(gl_VertexID / 6));
    else puff = spray(prop_at(gl_VertexID / 6));
    vec2 on_card = 2.0 * vec2(0x16 >> corner & 1, 0x34 >> corner & 1) - 1.0;
    vec3 back = unit(-puff.middle);
    vec3 right = unit(vec3(back.z + 1e-4, 0.0, -back.x));
    v_at = puff.middle + mat2x3(right, cross(back, right)) * on_card * puff.radius_m;
    // Nearer by its own radius, or the walls of a narrow gorge would hide most of it.
    v_at *= max(1.0 - puff.radius_m / max(length(puff.middle), 0.1), 0.3);
    v_air = air(puff.middle);
    v_puff = vec4(on_card, puff.lot, puff.density * ramp(1.0, 5.0, length(puff.middle)));
    gl_Position = u_to_clip * vec4(v_at, 1.0);
}
