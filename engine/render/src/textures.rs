//! Uploads the generated textures, with their mipmaps.

use crate::calls::{Unit, failed, set_sampling};
use glow::HasContext;
use thalweg_assets::textures::{Layers, TextureSet};
use thalweg_error::Result;

pub struct Textures(Vec<(Unit, glow::Texture)>);

impl Textures {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let set = TextureSet::generate();
        let all = [
            (Unit::Noise, set.noise),
            (Unit::Puffs, set.cloud_noise),
            (Unit::Albedos, set.ground_albedos),
            (Unit::Reliefs, set.ground_reliefs),
            (Unit::Skins, set.patterns),
        ];
        let uploaded = all.into_iter().map(|(unit, layers)| Ok((unit, upload(gl, unit.kind(), layers)?)));
        uploaded.collect::<Result<_>>().map(Self)
    }

    pub fn bind(&self, gl: &glow::Context) {
        self.0.iter().for_each(|(unit, texture)| unit.bind(gl, Some(*texture)));
    }
}

/// A 3D texture gets no mipmaps, as it is only read at full size. GL could make those of the others, but a software
/// renderer would first compile a shader for each kind of texture.
fn upload(gl: &glow::Context, kind: u32, mut layers: Layers) -> Result<glow::Texture> {
    let count = layers.count() as i32;
    let last_level = if kind == glow::TEXTURE_3D { 0 } else { layers.side.ilog2() as i32 };
    let format = glow::RGBA8 as i32;
    // SAFETY: see the note in `lib.rs`. On each level `layers` holds `count` squares.
    unsafe {
        let texture = gl.create_texture().map_err(failed)?;
        gl.bind_texture(kind, Some(texture));
        gl.tex_parameter_i32(kind, glow::TEXTURE_MAX_LEVEL, last_level);
        for level in 0..=last_level {
            if level > 0 {
                layers = layers.halved();
            }
            let bytes = glow::PixelUnpackData::Slice(Some(layers.texels.as_flattened()));
            let side = layers.side as i32;
            if kind == glow::TEXTURE_2D {
                gl.tex_image_2d(kind, level, format, side, side, 0, glow::RGBA, glow::UNSIGNED_BYTE, bytes);
            } else {
                gl.tex_image_3d(kind, level, format, side, side, count, 0, glow::RGBA, glow::UNSIGNED_BYTE, bytes);
            }
        }
        set_sampling(gl, kind, glow::LINEAR_MIPMAP_LINEAR, glow::REPEAT);
        Ok(texture)
    }
}
