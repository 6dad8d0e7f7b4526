//! Computes the mipmaps of the generated textures, and uploads them.

use crate::gl_util::{TextureUnit, gl_error, set_sampling};
use glam::Vec4;
use glow::HasContext;
use thalweg_assets::textures::{MaterialParams, TextureLayers, TextureSet};
use thalweg_error::Result;

/// Every texture with its mipmap levels, ready to upload.
pub struct TextureImages {
    mip_chains: Vec<(TextureUnit, Vec<TextureLayers>)>,
    material_params: Vec<MaterialParams>,
}

impl TextureImages {
    /// Generates the textures. A 3D texture gets no mipmaps, because it is only sampled at full size. GL could generate
    /// those of the others, but a software renderer would first compile a shader for each kind of texture.
    pub fn generate() -> Self {
        let TextureSet { noise, cloud_noise, materials, material_params, patterns } = TextureSet::generate();
        let with_mipmaps = |layers: TextureLayers| {
            std::iter::successors(Some(layers), |layers| (layers.side > 1).then(|| layers.next_mip_level())).collect()
        };
        let mip_chains = vec![
            (TextureUnit::Noise, with_mipmaps(noise)),
            (TextureUnit::CloudNoise, vec![cloud_noise]),
            (TextureUnit::Materials, with_mipmaps(materials)),
            (TextureUnit::Patterns, with_mipmaps(patterns)),
        ];
        Self { mip_chains, material_params }
    }
}

pub struct Textures {
    textures: Vec<(TextureUnit, glow::Texture)>,
    /// The value of `u_material_params` in `materials.glsl`.
    pub material_rows: Vec<[Vec4; 2]>,
}

impl Textures {
    pub fn upload(gl: &glow::Context, images: &TextureImages) -> Result<Self> {
        let uploaded = images.mip_chains.iter().map(|(unit, levels)| Ok((*unit, upload(gl, unit.target(), levels)?)));
        let rows = |params: &MaterialParams| {
            [
                params.tint_per_tone.extend(params.light_per_height),
                Vec4::new(params.roughness, params.far_contrast, 0.0, 0.0),
            ]
        };
        Ok(Self {
            textures: uploaded.collect::<Result<_>>()?,
            material_rows: images.material_params.iter().map(rows).collect(),
        })
    }

    pub fn bind(&self, gl: &glow::Context) {
        self.textures.iter().for_each(|(unit, texture)| unit.bind(gl, Some(*texture)));
    }
}

fn upload(gl: &glow::Context, target: u32, levels: &[TextureLayers]) -> Result<glow::Texture> {
    let format = glow::RGBA8 as i32;
    // SAFETY: see the note in `lib.rs`. Each level holds `count` squares.
    unsafe {
        let texture = gl.create_texture().map_err(gl_error)?;
        gl.bind_texture(target, Some(texture));
        gl.tex_parameter_i32(target, glow::TEXTURE_MAX_LEVEL, levels.len() as i32 - 1);
        for (level, layers) in (0..).zip(levels) {
            let bytes = glow::PixelUnpackData::Slice(Some(layers.texels.as_flattened()));
            let [side, count] = [layers.side, layers.count()].map(|number| number as i32);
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
