//! Writes PNG files.

use thalweg_engine::Result;
use thalweg_files::AtomicFile;

/// The layout of a picture's bytes.
#[derive(Debug, Clone, Copy)]
pub enum Pixels {
    Grey,
    /// Big-endian.
    Grey16,
    Rgb,
}

pub fn write_png(file: AtomicFile, [width, height]: [usize; 2], pixels: Pixels, bytes: &[u8]) -> Result<()> {
    file.fill(|out| {
        let mut encoder = png::Encoder::new(out, width as u32, height as u32);
        encoder.set_color([png::ColorType::Grayscale, png::ColorType::Grayscale, png::ColorType::Rgb][pixels as usize]);
        encoder.set_depth(if matches!(pixels, Pixels::Grey16) { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(bytes)?;
        Ok(writer.finish()?)
    })
}
