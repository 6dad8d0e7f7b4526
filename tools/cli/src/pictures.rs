//! Writes PNG files.

use crate::sidecars::{self, Placing};
use std::io::{self, Write};
use thalweg_engine::Result;
use thalweg_files::AtomicFile;

/// The layout of a picture's bytes.
#[derive(Debug, Clone, Copy)]
pub enum Pixels {
    Grey,
    /// Big-endian.
    Grey16,
    /// Big-endian.
    GreyAlpha16,
    Rgb,
}

/// For a picture that lies nowhere on Earth.
pub fn write_png(file: AtomicFile, size: [usize; 2], pixels: Pixels, bytes: &[u8]) -> Result<()> {
    sidecars::fill(file, &Placing::NOWHERE, |out| encode_png(out, size, pixels, bytes))
}

pub fn encode_png(out: impl Write, [width, height]: [usize; 2], pixels: Pixels, bytes: &[u8]) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(match pixels {
        Pixels::Grey | Pixels::Grey16 => png::ColorType::Grayscale,
        Pixels::GreyAlpha16 => png::ColorType::GrayscaleAlpha,
        Pixels::Rgb => png::ColorType::Rgb,
    });
    let is_deep = matches!(pixels, Pixels::Grey16 | Pixels::GreyAlpha16);
    encoder.set_depth(if is_deep { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(bytes)?;
    Ok(writer.finish()?)
}
