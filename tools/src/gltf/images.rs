//! Encodes the images that a glTF file embeds.

use anyhow::Result;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};
use thalweg_cli::{self as cli, PixelFormat};

const JPEG_QUALITY: u8 = 90;

pub struct Image {
    pub name: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Image {
    pub fn png(name: &str, size: [usize; 2], texels: &[[u8; 4]]) -> Result<Self> {
        let mut bytes = Vec::new();
        cli::encode_png(&mut bytes, size, PixelFormat::Rgba, texels.as_flattened())?;
        Ok(Self { name: name.into(), media_type: "image/png", bytes })
    }

    /// Leaves out the alpha channel. The other channels keep their full resolution, because they may not be a colour.
    pub fn jpeg(name: &str, [width, height]: [usize; 2], texels: &[[u8; 4]]) -> Result<Self> {
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, JPEG_QUALITY);
        encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
        encoder.encode(texels.as_flattened(), width.try_into()?, height.try_into()?, ColorType::Rgba)?;
        Ok(Self { name: name.into(), media_type: "image/jpeg", bytes })
    }
}
