//! Writes a height map in each of the raster formats.

use super::{Format, HeightMap, Range};
use crate::common::bad_input;
use anyhow::Result;
use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};
use std::io::{self, Seek, Write};
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{self as cli, Pixels};
use tiff::encoder::{TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;

/// `range` is for the 16-bit formats. With `south_first`, a bare file's rows run north.
pub fn write(file: AtomicFile, map: &HeightMap, format: Format, range: Range, south_first: bool) -> Result<()> {
    let mut rows: Vec<&[f32]> = map.heights.chunks_exact(map.size[0]).collect();
    if south_first {
        rows.reverse();
    }
    let bare = |file: AtomicFile, encode: &dyn Fn(&[f32]) -> Vec<u8>| {
        file.fill(|out| rows.iter().try_for_each(|row| out.write_all(&encode(row))))
    };
    Ok(match format {
        Format::F32 => {
            bare(file, &|row| row.iter().map(|height| height.to_le_bytes()).collect::<Vec<_>>().into_flattened())
        }
        Format::R16 => bare(file, &|row| {
            row.iter().map(|height| range.encode(*height).to_le_bytes()).collect::<Vec<_>>().into_flattened()
        }),
        Format::Png => {
            let samples: Vec<[u8; 2]> = map.heights.iter().map(|height| range.encode(*height).to_be_bytes()).collect();
            cli::write_png(file, map.size, Pixels::Grey16, samples.as_flattened())
        }
        Format::Exr => file.fill(|out| exr(out, map)),
        Format::Geotiff => file.fill(|out| {
            geotiff(out, map).map_err(|error| {
                if let tiff::TiffError::IoError(cause) = error { cause } else { io::Error::other(error) }
            })
        }),
        Format::Glb | Format::Obj => {
            return Err(bad_input("a mesh is no height map; use .f32, .png, .r16, .exr or .tif"));
        }
    }?)
}

fn exr(out: impl Write + Seek, map: &HeightMap) -> io::Result<()> {
    let grey = |Vec2(column, row): Vec2<usize>| <(f32, f32, f32)>::from([map.heights[row * map.size[0] + column]; 3]);
    let image =
        Image::from_encoded_channels((map.size[0], map.size[1]), Encoding::SMALL_LOSSLESS, SpecificChannels::rgb(grey));
    image
        .write()
        .non_parallel()
        .to_buffered(out)
        .map_err(|error| if let exr::error::Error::Io(cause) = error { cause } else { io::Error::other(error) })
}

fn geotiff(out: impl Write + Seek, map: &HeightMap) -> tiff::TiffResult<()> {
    let mut encoder = TiffEncoder::new(out)?;
    let place = &map.georeference;
    let mut image = encoder.new_image::<Gray32Float>(map.size[0] as u32, map.size[1] as u32)?;
    for (tag, values) in [
        (Tag::ModelPixelScaleTag, &place.pixel_scale),
        (Tag::ModelTiepointTag, &place.tiepoints),
        (Tag::GeoDoubleParamsTag, &place.doubles),
    ] {
        if !values.is_empty() {
            image.encoder().write_tag(tag, &values[..])?;
        }
    }
    if !place.keys.is_empty() {
        image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &place.keys[..])?;
    }
    if !place.text.is_empty() {
        image.encoder().write_tag(Tag::GeoAsciiParamsTag, &place.text[..])?;
    }
    image.write_data(&map.heights)
}
