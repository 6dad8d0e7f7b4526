// Positions a corner of an impostor's quad. There are no attributes: `gl_VertexID` says which corner of which prop this
// is.

// For each model, its `ImpostorBounds` of thalweg-assets.
uniform vec4 u_impostor_bounds[7];
// The first texture layer of the impostor set in use.
uniform int u_first_layer;

// The grid of images in a layer. Its columns go from a horizontal view to straight down, and it has a row for each
// model variant.
const vec2 VIEWS = vec2(5.0, 2.0);
const float QUARTER_TURN = 1.5708;

// The texture coordinates in the lower of the two nearest views (xy), the layer (z), and the weight of the next view
// (w).
out vec4 v_uv;
// The vector towards the viewer, whose length is the plant's extent in depth.
flat out vec3 v_back;
#ifndef DEPTH_ONLY
out vec2 v_motion;
flat out vec3 v_right;
flat out vec3 v_up;
flat out vec3 v_tint;
flat out float v_cross_fade;
#endif

void main() {
    relay();
    int corner = gl_VertexID % 6;
    // The quad is two triangles. The first mask has a bit for each vertex on the right, and the second for each vertex
    // at the top.
    vec2 on_card = vec2(0x16 >> corner & 1, 0x34 >> corner & 1);
    Prop prop = prop_at(gl_VertexID / 6);
    vec4 bounds = u_impostor_bounds[prop.model];
    float centre_m = bounds.x;
    float radius_m = bounds.y;
    float half_height_m = bounds.z;
    vec3 centre = prop.base + vec3(0.0, centre_m * prop.scale, 0.0);

#ifdef DEPTH_ONLY
    vec3 to_viewer = to_light;
#else
    vec3 to_viewer = -centre;
#endif
    vec3 back = safe_normalize(vec3(to_viewer.x + 1e-4, max(to_viewer.y, 0.0), to_viewer.z));
    vec3 right = safe_normalize(vec3(back.z, 0.0, -back.x));
    vec3 up = cross(back, right);
    right *= prop.axis.x < 0.0 ? -1.0 : 1.0;

    // This must match `ImpostorBounds::half_size`.
    vec2 half_size = vec2(radius_m * (1.0 + prop.skew), length(vec2(half_height_m * up.y, radius_m * back.y)));
    vec2 offset = (2.0 * on_card - 1.0) * half_size;
    float sway = bounds.w * on_card.y * up.y;
    vec3 position = centre + (right * offset.x + up * offset.y) * prop.scale + sway * wind_offset(prop, vec3(0.0));
    write_position(position);

    float view = min(atan(back.y, up.y) / QUARTER_TURN, 0.999) * (VIEWS.x - 1.0);
    vec2 image = vec2(floor(view), is_second_variant(prop));
    v_uv = vec4((image + on_card) / VIEWS, u_first_layer + 2 * prop.model, view - image.x);
    v_back = back * max(radius_m, half_height_m) * prop.scale;
#ifndef DEPTH_ONLY
    v_motion = screen_motion(sway * wind_step(prop, vec3(0.0)));
    v_right = right;
    v_up = up;
    v_tint = prop.tint;
    v_cross_fade = cross_fade(prop, 1.0);
    if (v_cross_fade <= 0.0) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
#endif
}
