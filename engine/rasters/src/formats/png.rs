//! Reads PNG images.

use super::pixels::{Channels, damaged};
use crate::options::MapOptions;
use crate::raster::{Progress, Raster, check_size};
use anyhow::Result;
use png::{BitDepth, ColorType};
use std::io::{BufRead, Seek};

pub fn read(file: impl BufRead + Seek, options: &MapOptions, progress: Progress) -> Result<Raster> {
    let mut decoder = png::Decoder::new(file);
    decoder.set_transformations(png::Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = check_size([header.width as usize, header.height as usize])?;
    let bits = if header.color_type == ColorType::Indexed { BitDepth::Eight } else { header.bit_depth } as u32;
    let mut reader = decoder.read_info().map_err(damaged)?;

    let count = reader.output_color_type().0.samples();
    let white = ((1 << bits) - 1) as f32;
    let channels = Channels::new(count, count.is_multiple_of(2), Some(white), options);
    let mut values = Vec::with_capacity(size[0] * size[1]);
    let mut add_row = |row: &[u8]| {
        let samples: Vec<f32> = match bits {
            16 => row.as_chunks().0.iter().map(|bytes| u16::from_be_bytes(*bytes).into()).collect(),
            // The decoder has expanded samples of fewer than 8 bits to the 8-bit range, so they are scaled back.
            _ => row.iter().map(|byte| f32::from(*byte) * white / f32::from(u8::MAX)).collect(),
        };
        progress(values.len() as f32 / (size[0] * size[1]) as f32);
        channels.add_values(&samples, &mut values)
    };
    if reader.info().interlaced {
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut bytes).map_err(damaged)?;
        bytes.chunks_exact(frame.line_size).try_for_each(add_row)?;
    } else {
        while let Some(row) = reader.next_row().map_err(damaged)? {
            add_row(row.data())?;
        }
    }
    if values.len() != size[0] * size[1] {
        return Err(damaged("rows are missing"));
    }
    Ok(Raster {
        size,
        values,
        white: Some(white),
        is_rgb: channels.is_rgb(),
        is_image_format: true,
        ..Raster::default()
    })
}
