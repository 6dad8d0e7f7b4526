//! Reads JPEG images.

use super::pixels::{Channels, damaged};
use crate::options::MapOptions;
use crate::raster::{Raster, check_size};
use anyhow::Result;
use std::io::{BufRead, Seek};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const WHITE: Option<f32> = Some(255.0);

pub fn read(file: impl BufRead + Seek, options: &MapOptions) -> Result<Raster> {
    // SIMD is off, so that every CPU decodes the same values. Strict mode is on, because otherwise a truncated file
    // would be padded with grey.
    let widest = usize::from(u16::MAX);
    let decoding = DecoderOptions::new_safe().set_strict_mode(true).set_max_width(widest).set_max_height(widest);
    let mut decoder = JpegDecoder::new_with_options(file, decoding);
    decoder.decode_headers().map_err(damaged)?;
    let size = check_size(decoder.dimensions().unwrap_or_default().into())?;
    let colours = if decoder.input_colorspace() == Some(ColorSpace::Luma) { ColorSpace::Luma } else { ColorSpace::RGB };
    decoder.set_options(decoding.jpeg_set_out_colorspace(colours));
    let bytes = decoder.decode().map_err(damaged)?;
    if bytes.len() != size[0] * size[1] * colours.num_components() {
        return Err(damaged("rows are missing"));
    }

    let channels = Channels::new(colours.num_components(), false, WHITE, options);
    let mut values = Vec::with_capacity(size[0] * size[1]);
    for row in bytes.chunks_exact(size[0] * colours.num_components()) {
        channels.add_values(&row.iter().copied().map(f32::from).collect::<Vec<f32>>(), &mut values)?;
    }
    Ok(Raster { size, values, white: WHITE, is_rgb: channels.is_rgb(), is_image_format: true, ..Raster::default() })
}
