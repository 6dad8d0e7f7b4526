//! Small GL helpers that several passes share, and the assignment of texture units.

use glow::HasContext;
use thalweg_error::Error;

pub fn gl_error(what: String) -> Error {
    Error::Failed(format!("OpenGL refused: {what}; try a cheaper profile, such as --config low"))
}

/// Sets the minification filter and the wrap mode of the bound texture. Magnification is set to linear.
pub fn set_sampling(gl: &glow::Context, target: u32, min_filter: u32, wrap: u32) {
    let values = [min_filter, glow::LINEAR, wrap, wrap];
    for (name, value) in
        [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER, glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T]
            .into_iter()
            .zip(values)
    {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.tex_parameter_i32(target, name, value as i32) }
    }
}

/// Writes `parts`, one after the other, to the bound buffer. The mapping is unsynchronised, so the driver does not wait
/// for frames that still read the buffer. No frame in flight may therefore read this range.
pub fn write_unsynchronised(gl: &glow::Context, target: u32, offset: usize, parts: &[&[u8]]) {
    let length: usize = parts.iter().map(|part| part.len()).sum();
    let access = glow::MAP_WRITE_BIT | glow::MAP_INVALIDATE_RANGE_BIT | glow::MAP_UNSYNCHRONIZED_BIT;
    // SAFETY: see the note in `lib.rs`. The mapping is as long as all parts, and is not used once it is unmapped. It is
    // null if the driver is out of memory, which `Renderer::check` then reports.
    unsafe {
        let mut mapped = gl.map_buffer_range(target, offset as i32, length as i32, access);
        if mapped.is_null() {
            return;
        }
        for part in parts {
            mapped.copy_from_nonoverlapping(part.as_ptr(), part.len());
            mapped = mapped.add(part.len());
        }
        gl.unmap_buffer(target);
    }
}

/// The texture unit of each sampler. Outside [`TextureUnit::bind`], the first unit is always the active one.
#[derive(Clone, Copy)]
pub enum TextureUnit {
    Texels,
    Noise,
    Albedos,
    NormalMaps,
    Shadows,
    Props,
    Impostors,
    Patterns,
    CloudNoise,
    Sky,
    Clouds,
    VisibleScene,
    Depths,
    Parts,
}

impl TextureUnit {
    pub const SAMPLERS: [(Self, &str); 14] = [
        (Self::Texels, "u_texels"),
        (Self::Noise, "u_noise"),
        (Self::Albedos, "u_albedos"),
        (Self::NormalMaps, "u_normal_maps"),
        (Self::Shadows, "u_shadows"),
        (Self::Props, "u_props"),
        (Self::Impostors, "u_impostors"),
        (Self::Patterns, "u_patterns"),
        (Self::CloudNoise, "u_cloud_noise"),
        (Self::Sky, "u_sky"),
        (Self::Clouds, "u_clouds"),
        (Self::VisibleScene, "u_scene"),
        (Self::Depths, "u_depths"),
        (Self::Parts, "u_parts"),
    ];

    pub fn target(self) -> u32 {
        match self {
            Self::Noise | Self::Sky | Self::Clouds | Self::VisibleScene | Self::Depths => glow::TEXTURE_2D,
            Self::CloudNoise => glow::TEXTURE_3D,
            Self::Props | Self::Parts => glow::TEXTURE_BUFFER,
            _ => glow::TEXTURE_2D_ARRAY,
        }
    }

    pub fn bind(self, gl: &glow::Context, texture: Option<glow::Texture>) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.active_texture(glow::TEXTURE0 + self as u32);
            gl.bind_texture(self.target(), texture);
            gl.active_texture(glow::TEXTURE0);
        }
    }
}
