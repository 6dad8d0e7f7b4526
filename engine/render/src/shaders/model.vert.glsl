// Places a corner of a plant, rock, building or part of a figure.

#ifdef OUTLINES
// A few triangles that are turned to face the viewer. There are no attributes: the vertex's number says which corner
// of which prop it is. Three rows make a `Corner`.
uniform vec4 u_corners[27];
uniform int u_corner_count;
uniform vec3 u_facing;
#else
layout(location = 8) in int a_prop;

out vec4 v_picture;
#endif

#ifndef DEPTH_ONLY
out vec3 v_at;
out vec4 v_normal;
out vec3 v_colour;
out vec4 v_air;
flat out float v_handed_over;
#endif

void main() {
    relay();
#ifdef OUTLINES
    int number = gl_VertexID / u_corner_count;
    int row = 3 * (gl_VertexID - number * u_corner_count);
    Corner corner = Corner(u_corners[row], u_corners[row + 1], u_corners[row + 2], vec4(0.0));
    Prop prop = prop_at(number);
    vec3 local = corner.position.xyz * vec3(1.0 + prop.skew, 1.0, 1.0 + prop.skew);
    // Upright, but leaning back for a viewer who looks down.
    vec3 back = unit(u_facing * vec3(1.0, 0.45, 1.0) + vec3(1e-4, 0.0, 0.0));
    vec3 right = unit(vec3(back.z, 0.0, -back.x));
    mat3 turn = mat3(right * (prop.axis.x < 0.0 ? -1.0 : 1.0), cross(back, right), back);
#else
    Prop prop;
    if (u_stance == PART) prop = Prop(vec3(0.0), vec2(1.0, 0.0), 1.0, 0.0, vec3(0.0), 63);
    else prop = prop_at(a_prop);
    Corner corner = corner_of(is_second_species(prop));
    vec3 local = corner.position.xyz;
    if (u_stance == BUILDING) local.y += local.x * prop.skew;
    if (u_stance <= BLOCKS_PLANT) local.xz *= 1.0 + prop.skew;
    vec2 axis = u_stance == BLOCKS_PLANT ? vec2(1.0, 0.0) : prop.axis;
    mat3 turn = mat3(axis.x, 0.0, axis.y, 0.0, 1.0, 0.0, -axis.y, 0.0, axis.x);
    if (u_stance == PART) {
        Part part = part_at(a_prop);
        prop.foot = part.middle;
        prop.tint = part.colour;
        turn = part.axes;
        // Stretching a shape turns its normals the other way.
        corner.normal.xyz /= vec3(dot(turn[0], turn[0]), dot(turn[1], turn[1]), dot(turn[2], turn[2]));
    }
#endif
    vec3 at = prop.foot + turn * local * prop.scale + corner.position.w * blown(prop, local);
    gl_Position = u_to_clip * vec4(at, 1.0);
#ifndef OUTLINES
    // Lamps are lit at dusk, in most houses, and each house has a time of its own.
    float household = fract(7.0 * abs(prop.axis.x) + 3.0 * prop.tint.r);
    float lamp = ramp(0.1, 0.3, night - 0.5 * household) * step(household, 0.8) * (0.7 + household);
    v_picture = corner.picture * vec4(1.0, 1.0, 1.0, 1.0 + lamp);
#endif
#ifndef DEPTH_ONLY
    v_at = at;
    v_normal = vec4(unit(turn * corner.normal.xyz), corner.normal.w);
    v_colour = corner.colour.rgb * mix(vec3(1.0), prop.tint, corner.colour.a);
    v_air = air(at);
    v_handed_over = 0.0;
#ifndef OUTLINES
    // What is solid gets less light where it meets the ground.
    if (u_stance == PLANT && corner.normal.w == 0.0) v_colour *= 0.5 + 0.5 * smoothstep(-0.1, 0.35, local.y);
    v_handed_over = handed_over(prop, 0.0);
    if (v_handed_over >= 1.0) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
#endif
#endif
}
