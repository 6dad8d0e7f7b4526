// Positions a corner of the quad of a puff of spray or smoke. There are no attributes: `gl_VertexID` says which corner
// of which prop or figure part this is.

out vec3 v_position;
out vec4 v_fog;
// The position on the puff from -1 to 1 (xy), the puff's offset into the noise (z), and its density (w).
out vec4 v_puff;

struct Puff {
    vec3 centre;
    float radius_m;
    float random;
    float density;
};

Puff spray(Prop prop) {
    float random = fract(17.0 * prop.axis.x + 5.0 * prop.axis.y);
    float age = fract(time * 0.25 + random);
    // A puff of spray bursts out fast, and then hangs and spreads.
    float flown = age * (2.0 - age);
    vec3 centre = prop.base + prop.scale * (vec3(2.4 * prop.axis.x, 1.0 + 3.0 * random, 2.4 * prop.axis.y) * flown
        + vec3(0.0, 0.8, 0.0));
    return Puff(centre, prop.scale * (0.7 + 1.8 * flown), random, smoothstep(0.0, 0.1, age) * (1.0 - age));
}

// Unpacks a puff of smoke from a part, as `Figures::add_plume` in figures.rs packs it.
Puff smoke(Part part) {
    return Puff(part.centre, part.axes[0].x, part.step_m.x, part.step_m.y);
}

void main() {
    relay();
    int corner = gl_VertexID % 6;
    Puff puff;
    if (u_transform_mode == FIGURE_PART) puff = smoke(part_at(gl_VertexID / 6));
    else puff = spray(prop_at(gl_VertexID / 6));
    vec2 on_card = 2.0 * vec2(0x16 >> corner & 1, 0x34 >> corner & 1) - 1.0;
    vec3 back = safe_normalize(-puff.centre);
    vec3 right = safe_normalize(vec3(back.z + 1e-4, 0.0, -back.x));
    v_position = puff.centre + mat2x3(right, cross(back, right)) * on_card * puff.radius_m;
    // The quad is moved towards the eye by the puff's radius, or the walls of a narrow gorge would hide most of it.
    v_position *= max(1.0 - puff.radius_m / max(length(puff.centre), 0.1), 0.3);
    v_fog = vertex_fog(puff.centre);
    v_puff = vec4(on_card, puff.random, puff.density * ramp(1.0, 5.0, length(puff.centre)));
    gl_Position = u_to_clip * vec4(v_position, 1.0);
}
