//! Writes PNG files.

use crate::sidecars::{self, GeoMetadata};
use std::io::{self, Write};
use thalweg_engine::Result;
use thalweg_files::AtomicFile;

/// The channels and bit depth of an image's pixels.
#[derive(Debug, Clone, Copy)]
pub enum PixelFormat {
    Grey,
    /// The samples are big-endian.
    Grey16,
    /// The samples are big-endian.
    GreyAlpha16,
    Rgb,
    Rgba,
}

/// Writes a PNG that has no georeference.
pub fn write_png(file: AtomicFile, size: [usize; 2], pixels: PixelFormat, bytes: &[u8]) -> Result<()> {
    sidecars::fill(file, &GeoMetadata::NONE, |out| encode_png(out, size, pixels, bytes))
}

pub fn encode_png(out: impl Write, [width, height]: [usize; 2], pixels: PixelFormat, bytes: &[u8]) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(match pixels {
        PixelFormat::Grey | PixelFormat::Grey16 => png::ColorType::Grayscale,
        PixelFormat::GreyAlpha16 => png::ColorType::GrayscaleAlpha,
        PixelFormat::Rgb => png::ColorType::Rgb,
        PixelFormat::Rgba => png::ColorType::Rgba,
    });
    let is_16_bit = matches!(pixels, PixelFormat::Grey16 | PixelFormat::GreyAlpha16);
    encoder.set_depth(if is_16_bit { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(bytes)?;
    Ok(writer.finish()?)
}
