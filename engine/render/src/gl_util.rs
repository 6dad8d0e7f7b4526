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

/// The texture unit of each sampler. Outside [`TextureUnit::bind`], the first unit is always the active one.
#[derive(Clone, Copy)]
pub enum TextureUnit {
    Texels,
    Noise,
    Materials,
    Shadows,
    Props,
    Impostors,
    Patterns,
    CloudNoise,
    Sky,
    Clouds,
    Scene,
    Depths,
    Parts,
    Normals,
    Motions,
    History,
    LightCache,
}

impl TextureUnit {
    pub const SAMPLERS: [(Self, &str); 17] = [
        (Self::Texels, "u_texels"),
        (Self::Noise, "u_noise"),
        (Self::Materials, "u_materials"),
        (Self::Shadows, "u_shadows"),
        (Self::Props, "u_props"),
        (Self::Impostors, "u_impostors"),
        (Self::Patterns, "u_patterns"),
        (Self::CloudNoise, "u_cloud_noise"),
        (Self::Sky, "u_sky"),
        (Self::Clouds, "u_clouds"),
        (Self::Scene, "u_scene"),
        (Self::Depths, "u_depths"),
        (Self::Parts, "u_parts"),
        (Self::Normals, "u_normals"),
        (Self::Motions, "u_motions"),
        (Self::History, "u_history"),
        (Self::LightCache, "u_light_cache"),
    ];

    pub fn target(self) -> u32 {
        match self {
            Self::Texels | Self::Materials | Self::Shadows | Self::Impostors | Self::Patterns | Self::LightCache => {
                glow::TEXTURE_2D_ARRAY
            }
            Self::CloudNoise => glow::TEXTURE_3D,
            Self::Props | Self::Parts => glow::TEXTURE_BUFFER,
            _ => glow::TEXTURE_2D,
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
