//! Writes a height map in each of the raster formats.

use super::format::Format;
use super::grid::Grid;
use super::range::Range;
use crate::common::bad_input;
use anyhow::Result;
use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};
use std::io::{self, Seek, Write};
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{self as cli, PixelFormat, sidecars};
use tiff::encoder::{TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;

/// The fallback NoData values of a GeoTIFF. They are used if the source has no NoData value, or has one that could be
/// mistaken for a height.
const FALLBACK_NO_DATA: [f32; 2] = [-9999.0, f32::MIN];

/// Writes `map` in `format`. `range` is used only by the 16-bit formats. With `south_first`, the rows of a raw file run
/// from south to north.
pub fn write(file: AtomicFile, map: &Grid, format: Format, range: Range, south_first: bool) -> Result<()> {
    let geo_metadata = &map.location.geo_metadata(format, Some(range).filter(|_| format.is_16_bit()));
    let png = |file: AtomicFile, pixels: PixelFormat, samples: &[[u8; 2]]| {
        sidecars::fill(file, geo_metadata, |out| cli::encode_png(out, map.size, pixels, samples.as_flattened()))
    };
    let mut rows: Vec<&[f32]> = map.heights.chunks_exact(map.size[0]).collect();
    if south_first {
        rows.reverse();
    }
    let write_raw = |file: AtomicFile, encode: &dyn Fn(&[f32]) -> Vec<u8>| {
        sidecars::fill(file, geo_metadata, |out| rows.iter().try_for_each(|row| out.write_all(&encode(row))))
    };
    Ok(match format {
        Format::F32 => {
            write_raw(file, &|row| row.iter().map(|height| height.to_le_bytes()).collect::<Vec<_>>().into_flattened())
        }
        Format::R16 => write_raw(file, &|row| {
            row.iter().map(|height| range.encode(*height).to_le_bytes()).collect::<Vec<_>>().into_flattened()
        }),
        Format::Png if map.heights.iter().any(|height| height.is_nan()) => {
            let pixel = |height: &f32| [range.encode(*height), if height.is_nan() { 0 } else { u16::MAX }];
            let samples: Vec<[u8; 2]> = map.heights.iter().flat_map(pixel).map(u16::to_be_bytes).collect();
            png(file, PixelFormat::GreyAlpha16, &samples)
        }
        Format::Png => {
            let samples: Vec<[u8; 2]> = map.heights.iter().map(|height| range.encode(*height).to_be_bytes()).collect();
            png(file, PixelFormat::Grey16, &samples)
        }
        Format::Exr => sidecars::fill(file, geo_metadata, |out| exr(out, map)),
        Format::Geotiff => sidecars::fill(file, geo_metadata, |out| {
            geotiff(out, map).map_err(|error| {
                if let tiff::TiffError::IoError(cause) = error { cause } else { io::Error::other(error) }
            })
        }),
        Format::Glb | Format::Obj => {
            return Err(bad_input("a mesh is no height map; use .f32, .png, .r16, .exr or .tif"));
        }
    }?)
}

fn exr(out: impl Write + Seek, map: &Grid) -> io::Result<()> {
    let grey = |Vec2(column, row): Vec2<usize>| <(f32, f32, f32)>::from([map.heights[row * map.size[0] + column]; 3]);
    let image =
        Image::from_encoded_channels((map.size[0], map.size[1]), Encoding::SMALL_LOSSLESS, SpecificChannels::rgb(grey));
    image.write().non_parallel().to_buffered(out).map_err(to_io_error)
}

/// Writes an EXR file with one channel, whose floats keep all their bits. `value` is given the index of a pixel.
pub fn red_exr(out: impl Write + Seek, size: [usize; 2], value: impl Fn(usize) -> f32 + Sync) -> io::Result<()> {
    let red =
        SpecificChannels::build().with_channel("R").with_pixel_fn(|Vec2(column, row)| (value(row * size[0] + column),));
    let image = Image::from_encoded_channels((size[0], size[1]), Encoding::SMALL_LOSSLESS, red);
    image.write().non_parallel().to_buffered(out).map_err(to_io_error)
}

fn to_io_error(error: exr::error::Error) -> io::Error {
    if let exr::error::Error::Io(cause) = error { cause } else { io::Error::other(error) }
}

fn geotiff(out: impl Write + Seek, map: &Grid) -> tiff::TiffResult<()> {
    let mut encoder = TiffEncoder::new(out)?;
    let mut image = encoder.new_image::<Gray32Float>(map.size[0] as u32, map.size[1] as u32)?;
    let tags = image.encoder();
    let [x, column_x, row_x, y, column_y, row_y] = map.location.transform;
    if row_x == 0.0 && column_y == 0.0 {
        tags.write_tag(Tag::ModelPixelScaleTag, &[column_x, -row_y, 0.0][..])?;
        tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..])?;
    } else {
        let matrix = [[column_x, row_x, 0.0, x], [column_y, row_y, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
        tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
    }
    if let Some(keys) = map.location.geo_keys() {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &keys.directory[..])?;
        if !keys.doubles.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &keys.doubles[..])?;
        }
        if !keys.text.is_empty() {
            tags.write_tag(Tag::GeoAsciiParamsTag, &keys.text[..])?;
        }
    }
    let Some(sentinel) = no_data(map) else { return image.write_data(&map.heights) };
    tags.write_tag(Tag::GdalNodata, &format!("{:?}", f64::from(sentinel))[..])?;
    let with_sentinels: Vec<f32> =
        map.heights.iter().map(|height| if height.is_nan() { sentinel } else { *height }).collect();
    image.write_data(&with_sentinels)
}

/// Chooses a NoData value outside the range of the heights. Returns `None` if no height is missing and the source
/// declared no such value.
fn no_data(map: &Grid) -> Option<f32> {
    if map.no_data.is_none() && !map.heights.iter().any(|height| height.is_nan()) {
        return None;
    }
    let heights = Range::of(&map.heights);
    let is_free =
        |sentinel: &f32| sentinel.is_finite() && !(heights.low_m..=heights.high_m).contains(&f64::from(*sentinel));
    map.no_data.map(|sentinel| sentinel as f32).into_iter().chain(FALLBACK_NO_DATA).find(is_free)
}
