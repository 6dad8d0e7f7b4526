// Positions a vertex of a plant, a rock, a building or a part of a figure.

#ifdef OUTLINES
// A billboard is a few triangles that are turned to face the viewer. There are no attributes: `gl_VertexID` says which
// vertex of which prop this is. Three rows of `u_vertices` make one `ModelVertex`.
uniform vec4 u_vertices[27];
uniform int u_vertex_count;
uniform vec3 u_facing;
#else
layout(location = 8) in int a_prop;

out vec4 v_tex_coord;
#endif

#ifndef DEPTH_ONLY
out vec4 v_normal;
out vec3 v_colour;
out vec2 v_motion;
flat out float v_cross_fade;
// 0 for a prop, 1 for a figure and 2 for the player's character.
flat out int v_mover;
#endif

void main() {
    relay();
    vec3 step_m = vec3(0.0);
    int mover = 0;
#ifdef OUTLINES
    int id = gl_VertexID / u_vertex_count;
    int row = 3 * (gl_VertexID - id * u_vertex_count);
    ModelVertex vertex = ModelVertex(u_vertices[row], u_vertices[row + 1], u_vertices[row + 2], vec4(0.0));
    Prop prop = prop_at(id);
    vec3 local = vertex.position.xyz * vec3(1.0 + prop.skew, 1.0, 1.0 + prop.skew);
    // The billboard stands upright, but leans back for a viewer who looks down.
    vec3 back = safe_normalize(u_facing * vec3(1.0, 0.45, 1.0) + vec3(1e-4, 0.0, 0.0));
    vec3 right = safe_normalize(vec3(back.z, 0.0, -back.x));
    mat3 basis = mat3(right * (prop.axis.x < 0.0 ? -1.0 : 1.0), cross(back, right), back);
#else
    Prop prop;
    if (u_transform_mode == FIGURE_PART) prop = Prop(vec3(0.0), vec2(1.0, 0.0), 1.0, 0.0, vec3(0.0), 63);
    else prop = prop_at(a_prop);
    ModelVertex vertex = vertex_of(is_second_variant(prop));
    vec3 local = vertex.position.xyz;
    if (u_transform_mode == BUILDING) local.y += local.x * prop.skew;
    if (u_transform_mode <= BLOCKS_PLANT) local.xz *= 1.0 + prop.skew;
    vec2 axis = u_transform_mode == BLOCKS_PLANT ? vec2(1.0, 0.0) : prop.axis;
    mat3 basis = mat3(axis.x, 0.0, axis.y, 0.0, 1.0, 0.0, -axis.y, 0.0, axis.x);
    if (u_transform_mode == FIGURE_PART) {
        Part part = part_at(a_prop);
        prop.base = part.centre;
        prop.tint = part.colour;
        basis = part.axes;
        step_m = part.step_m;
        mover = 1 + int(part.is_character);
        // Under a non-uniform scale, normals must be scaled inversely.
        vertex.normal.xyz /= vec3(dot(basis[0], basis[0]), dot(basis[1], basis[1]), dot(basis[2], basis[2]));
    }
#endif
    vec3 position = prop.base + basis * local * prop.scale + vertex.position.w * wind_offset(prop, local);
    write_position(position);
#ifndef OUTLINES
    // Most houses light their lamps at dusk, each at its own time.
    float household = fract(7.0 * abs(prop.axis.x) + 3.0 * prop.tint.r);
    float lamp = ramp(0.1, 0.3, night - 0.5 * household) * step(household, 0.8) * (0.7 + household);
    v_tex_coord = vertex.tex_coord * vec4(1.0, 1.0, 1.0, 1.0 + lamp);
#endif
#ifndef DEPTH_ONLY
    v_normal = vec4(safe_normalize(basis * vertex.normal.xyz), vertex.normal.w);
    v_colour = vertex.colour.rgb * mix(vec3(1.0), prop.tint, vertex.colour.a);
    v_motion = screen_motion(step_m + vertex.position.w * wind_step(prop, local));
    v_mover = mover;
    v_cross_fade = 0.0;
#ifndef OUTLINES
    // An opaque surface is darkened where it meets the ground, as ambient occlusion.
    if (u_transform_mode == PLANT && vertex.normal.w == 0.0) v_colour *= 0.5 + 0.5 * smoothstep(-0.1, 0.35, local.y);
    v_cross_fade = cross_fade(prop, 0.0);
    if (v_cross_fade >= 1.0) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
#endif
#endif
}
