//! Uploads the generated textures, with their mipmaps.

use crate::gl_util::{TextureUnit, gl_error, set_sampling};
use glow::HasContext;
use thalweg_assets::textures::{TextureLayers, TextureSet};
use thalweg_error::Result;

pub struct Textures(Vec<(TextureUnit, glow::Texture)>);

impl Textures {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let set = TextureSet::generate();
        let all = [
            (TextureUnit::Noise, set.noise),
            (TextureUnit::CloudNoise, set.cloud_noise),
            (TextureUnit::Albedos, set.ground_albedos),
            (TextureUnit::NormalMaps, set.ground_normal_maps),
            (TextureUnit::Patterns, set.patterns),
        ];
        let uploaded = all.into_iter().map(|(unit, layers)| Ok((unit, upload(gl, unit.target(), layers)?)));
        uploaded.collect::<Result<_>>().map(Self)
    }

    pub fn bind(&self, gl: &glow::Context) {
        self.0.iter().for_each(|(unit, texture)| unit.bind(gl, Some(*texture)));
    }
}

/// Uploads one texture. A 3D texture gets no mipmaps, because it is only sampled at full size. The mipmaps of the
/// others are computed on the CPU. GL could generate them, but a software renderer would first compile a shader for
/// each kind of texture.
fn upload(gl: &glow::Context, target: u32, mut layers: TextureLayers) -> Result<glow::Texture> {
    let count = layers.count() as i32;
    let last_level = if target == glow::TEXTURE_3D { 0 } else { layers.side.ilog2() as i32 };
    let format = glow::RGBA8 as i32;
    // SAFETY: see the note in `lib.rs`. On each level `layers` holds `count` squares.
    unsafe {
        let texture = gl.create_texture().map_err(gl_error)?;
        gl.bind_texture(target, Some(texture));
        gl.tex_parameter_i32(target, glow::TEXTURE_MAX_LEVEL, last_level);
        for level in 0..=last_level {
            if level > 0 {
                layers = layers.next_mip_level();
            }
            let bytes = glow::PixelUnpackData::Slice(Some(layers.texels.as_flattened()));
            let side = layers.side as i32;
            if target == glow::TEXTURE_2D {
                gl.tex_image_2d(target, level, format, side, side, 0, glow::RGBA, glow::UNSIGNED_BYTE, bytes);
            } else {
                gl.tex_image_3d(target, level, format, side, side, count, 0, glow::RGBA, glow::UNSIGNED_BYTE, bytes);
            }
        }
        set_sampling(gl, target, glow::LINEAR_MIPMAP_LINEAR, glow::REPEAT);
        Ok(texture)
    }
}
