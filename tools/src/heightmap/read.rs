//! Reads a user's height map. Whatever is wrong with it is reported, with the cure.

use super::{Format, Georeference, HeightMap, Range};
use crate::common::bad_input;
use anyhow::{Result, bail, ensure};
use exr::prelude::{MetaData, ReadChannels, ReadLayers};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

const MOST_SAMPLES: usize = 1 << 28;
/// Elevation models mark a gap with -9999, -32768 or a number far beyond any height.
const GAP_MARKS: [f32; 2] = [-9999.0, -32768.0];
const HIGHEST_M: f32 = 1e6;

/// What the file itself may not say.
#[derive(Debug, Clone, Copy)]
pub struct Hints {
    pub format: Format,
    pub size: Option<[usize; 2]>,
}

pub struct Input {
    pub map: HeightMap,
    /// The heights are shares from 0 to 1 of a range that the file does not hold.
    pub relative: bool,
    pub eight_bit: bool,
    gap_mark: Option<f32>,
}

impl Input {
    fn new(size: [usize; 2], heights: Vec<f32>, relative: bool) -> Self {
        Self {
            map: HeightMap { size, heights, georeference: Georeference::default() },
            relative,
            eight_bit: false,
            gap_mark: None,
        }
    }

    pub fn scale_to(&mut self, range: Range) {
        self.map
            .heights
            .iter_mut()
            .for_each(|height| *height = (range.low_m + f64::from(*height) * range.span_m()) as f32);
    }
}

pub fn read(path: &Path, hints: Hints) -> Result<Input> {
    // The decoders are other people's, and a damaged file must not be able to crash through one.
    let decoded = std::panic::catch_unwind(|| decode(path, hints)).unwrap_or_else(|_| bail!("it is damaged"));
    decoded.map_err(|cause| bad_input(format!("{}, read as {}: {cause}", path.display(), hints.format.name())))
}

fn decode(path: &Path, hints: Hints) -> Result<Input> {
    let file = BufReader::new(File::open(path)?);
    let input = match hints.format {
        Format::F32 => bare(path, hints.size, false, f32::from_le_bytes)?,
        Format::R16 => bare(path, hints.size, true, |bytes| f32::from(u16::from_le_bytes(bytes)) / 65535.0)?,
        Format::Png => png(file)?,
        Format::Exr => exr(path)?,
        Format::Geotiff => geotiff(file)?,
        Format::Glb | Format::Obj => bail!("a mesh is no height map; use .f32, .png, .r16, .exr or .tif"),
    };
    let [width, depth] = input.map.size;
    let heights = &input.map.heights;
    ensure!(heights.len() == width * depth, "it holds {} samples where {width}x{depth} were declared", heights.len());
    let is_gap = |height: &f32| {
        height.is_nan() || height.abs() > HIGHEST_M || GAP_MARKS.contains(height) || Some(*height) == input.gap_mark
    };
    if let Some(first) = heights.iter().position(is_gap) {
        let count = heights.iter().filter(|height| is_gap(height)).count();
        let value = heights[first];
        let column = first % width;
        let row = first / width;
        bail!(
            "{count} cells are missing data, the first ({value:e}) at column {column}, row {row}; fill them first, for example with gdal_fillnodata"
        );
    }
    Ok(input)
}

fn check_size([width, depth]: [usize; 2]) -> Result<[usize; 2]> {
    ensure!(width.min(depth) >= 2, "{width}x{depth} samples are too few; it needs at least 2x2");
    ensure!(
        width.saturating_mul(depth) <= MOST_SAMPLES,
        "{width}x{depth} samples are too many; cut it into parts of at most 16384x16384"
    );
    Ok([width, depth])
}

fn bare<const BYTES: usize>(
    path: &Path,
    size: Option<[usize; 2]>,
    relative: bool,
    decode: fn([u8; BYTES]) -> f32,
) -> Result<Input> {
    let length = path.metadata()?.len() as usize;
    let [width, depth] = size.unwrap_or([(length / BYTES).isqrt(); 2]);
    let fits = width.checked_mul(depth).and_then(|count| count.checked_mul(BYTES)) == Some(length);
    ensure!(
        fits || size.is_some(),
        "its size is ambiguous, as {length} bytes make no square of {BYTES}-byte samples; give --size WxH"
    );
    ensure!(fits, "its {length} bytes are not {width}x{depth} samples of {BYTES} bytes; check --size");
    let size = check_size([width, depth])?;
    Ok(Input::new(size, std::fs::read(path)?.as_chunks().0.iter().copied().map(decode).collect(), relative))
}

fn png(file: BufReader<File>) -> Result<Input> {
    let mut decoder = png::Decoder::new_with_limits(file, png::Limits { bytes: 8 * MOST_SAMPLES });
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info()?;
    let size = check_size([reader.info().width as usize, reader.info().height as usize])?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut bytes)?;
    let width = if frame.bit_depth == png::BitDepth::Sixteen { 2 } else { 1 };
    let channels = frame.color_type.samples();
    let pixels = || bytes[..frame.buffer_size()].chunks_exact(width * channels);
    let grey = channels < 3 || pixels().all(|pixel| pixel[..2 * width] == pixel[width..3 * width]);
    ensure!(grey, "it is a colour picture, and heights need grey; convert it to 16-bit grey");
    let transparent = |pixel: &[u8]| channels % 2 == 0 && pixel[pixel.len() - width..].iter().all(|byte| *byte == 0);
    // A byte taken twice is the same share of 65535 as it is of 255.
    let share = |pixel: &[u8]| {
        if transparent(pixel) {
            f32::NAN
        } else {
            f32::from(u16::from_be_bytes([pixel[0], pixel[width - 1]])) / 65535.0
        }
    };
    Ok(Input { eight_bit: width == 1, ..Input::new(size, pixels().map(share).collect(), true) })
}

fn exr(path: &Path) -> Result<Input> {
    for header in MetaData::read_from_file(path, false)?.headers {
        check_size([header.layer_size.0, header.layer_size.1])?;
    }
    let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer = reader.all_attributes().non_parallel().from_file(path)?.layer_data;
    let channels = &layer.channel_data.list;
    let named = ["R", "Y", "Z"].iter().find_map(|name| channels.iter().find(|channel| channel.name.eq(name)));
    let Some(channel) = named.or(channels.last()) else { bail!("it has no channels") };
    Ok(Input::new([layer.size.0, layer.size.1], channel.sample_data.values_as_f32().collect(), false))
}

fn geotiff(file: BufReader<File>) -> Result<Input> {
    let mut limits = tiff::decoder::Limits::default();
    limits.decoding_buffer_size = 8 * MOST_SAMPLES;
    limits.intermediate_buffer_size = 8 * MOST_SAMPLES;
    let mut decoder = Decoder::new(file)?.with_limits(limits);
    let (width, depth) = decoder.dimensions()?;
    let size = check_size([width as usize, depth as usize])?;
    ensure!(
        matches!(decoder.colortype()?, tiff::ColorType::Gray(_)),
        "it has more than one band; keep the heights alone, for example with gdal_translate -b 1"
    );
    let mut doubles = |tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
    let pixel_scale = doubles(Tag::ModelPixelScaleTag);
    let tiepoints = doubles(Tag::ModelTiepointTag);
    let doubles = doubles(Tag::GeoDoubleParamsTag);
    let keys = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let text = decoder.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default();
    let gap_mark: Option<f32> =
        decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|mark| mark.trim().parse().ok());
    // Whole numbers are metres in an elevation model, and shares in a plain picture.
    let picture = pixel_scale.is_empty();
    let (heights, whole): (Vec<f32>, f32) = match decoder.read_image()? {
        DecodingResult::U8(values) => (values.into_iter().map(f32::from).collect(), if picture { 255.0 } else { 1.0 }),
        DecodingResult::U16(values) => {
            (values.into_iter().map(f32::from).collect(), if picture { 65535.0 } else { 1.0 })
        }
        DecodingResult::I16(values) => (values.into_iter().map(f32::from).collect(), 1.0),
        DecodingResult::I32(values) => (values.into_iter().map(|value| value as f32).collect(), 1.0),
        DecodingResult::F32(values) => (values, 1.0),
        DecodingResult::F64(values) => (values.into_iter().map(|value| value as f32).collect(), 1.0),
        _ => bail!("its kind of number is not supported; convert it with gdal_translate -ot Float32"),
    };
    let eight_bit = decoder.colortype()? == tiff::ColorType::Gray(8);
    let map = HeightMap {
        size,
        heights: heights.into_iter().map(|height| height / whole).collect(),
        georeference: Georeference { pixel_scale, tiepoints, keys, doubles, text },
    };
    Ok(Input { map, relative: whole > 1.0, eight_bit, gap_mark: gap_mark.map(|mark| mark / whole) })
}
