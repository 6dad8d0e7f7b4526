// Writes a `Surface` into the G-buffer, for lighting.frag.glsl to light once the nearest surface of each pixel is
// known.

layout(location = 0) out vec4 albedo_texel;
layout(location = 1) out vec4 normal_texel;
layout(location = 2) out vec4 motion_texel;

void write_surface(Surface surface, bool is_ground) {
    PackedSurface stored = pack_surface(surface, is_ground);
    albedo_texel = stored.albedo;
    normal_texel = stored.normal;
    motion_texel = stored.motion;
}
