//! Reads the samples and masks of a TIFF, including sparse files that omit some blocks.

use super::pixels::{Channels, damaged};
use super::samples::{SampleKind, SampleType};
use super::tiff_tags;
use crate::options::MapOptions;
use crate::raster::{Progress, Raster, check_size};
use anyhow::{Result, bail, ensure};
use rayon::{ThreadBuilder, ThreadPoolBuilder};
use std::path::Path;
use tiff_reader::{ExtraSample, Ifd, OpenOptions, RasterLayout, TiffFile};

/// Rows are decoded in batches of about this many samples.
const BATCH_SAMPLES: usize = 1 << 20;
/// The most bands that are accepted: three colours and alpha.
const MAX_BANDS: usize = 4;
/// A TIFF tile may be at most this many pixels wider or taller than the image.
const MAX_OVERHANG: usize = 4096;

const NEW_SUBFILE_TYPE: u16 = 254;
const IS_OVERVIEW: u32 = 1;
const IS_MASK: u32 = 4;
const PALETTE: u16 = 3;
const JPEG: u16 = 7;

// Sample formats.
const UNSIGNED: u16 = 1;
const SIGNED: u16 = 2;
const FLOAT: u16 = 3;

/// The compression schemes that GDAL can write but that this reader does not support.
const UNSUPPORTED_COMPRESSIONS: [(u16, &str); 9] = [
    (2, "CCITT"),
    (3, "CCITT"),
    (4, "CCITT"),
    (6, "old JPEG"),
    (34712, "JPEG 2000"),
    (34925, "LZMA"),
    (50001, "WebP"),
    (50002, "JPEG XL"),
    (52546, "JPEG XL"),
];

pub fn read(path: &Path, options: &MapOptions, progress: Progress) -> Result<Raster> {
    let file = open(path)?;
    let image = file.ifd(0).map_err(damaged)?;
    let layout = image.raster_layout().map_err(damaged)?;
    let is_alpha = |extra: &ExtraSample| matches!(extra, ExtraSample::AssociatedAlpha | ExtraSample::UnassociatedAlpha);
    let has_alpha = image.extra_samples().map_err(damaged)?.last().is_some_and(is_alpha);
    ensure!(
        image.photometric_interpretation() != Some(PALETTE),
        "it has a palette, and heights need grey; convert it with gdal_translate -expand gray, \
         or if its numbers are heights with -colorinterp gray -co PHOTOMETRIC=MINISBLACK"
    );

    let mut raster = Raster { size: [layout.width, layout.height], ..Raster::default() };
    raster.metadata = tiff_tags::metadata(image, &mut raster.warnings);
    let is_image_like = layout.sample_format == UNSIGNED && layout.bits_per_sample <= 16;
    raster.white = is_image_like.then(|| ((1 << layout.bits_per_sample) - 1) as f32);
    let channels = Channels::new(layout.samples_per_pixel, has_alpha, raster.white, options);
    raster.is_rgb = channels.is_rgb();
    raster.values.reserve_exact(layout.width * layout.height);
    for_each_batch(&file, image, |first_row, samples| {
        progress(first_row as f32 / layout.height as f32);
        channels.add_values(samples, &mut raster.values)
    })?;
    if raster.metadata.no_data.is_some() {
        blank_absent_blocks(image, &mut raster);
    }
    let kind = |other: &Ifd| other.tag(NEW_SUBFILE_TYPE).and_then(|tag| tag.value.as_u32()).unwrap_or(0);
    if let Some(mask) = file.ifds()[1..].iter().find(|other| kind(other) & (IS_MASK | IS_OVERVIEW) == IS_MASK) {
        apply_mask(&file, mask, &mut raster)?;
    }
    Ok(raster)
}

pub fn apply_mask_file(path: &Path, raster: &mut Raster) -> Result<()> {
    thalweg_files::register_input(path);
    let file = open(path)?;
    apply_mask(&file, file.ifd(0).map_err(damaged)?, raster)
}

/// Opens a TIFF and validates its first image. The decoder's buffers are enlarged just enough to hold one row of
/// blocks.
fn open(path: &Path) -> Result<TiffFile> {
    let file = TiffFile::open(path).map_err(damaged)?;
    let image = file.ifd(0).map_err(damaged)?;
    let [width, height] = check_size([image.width() as usize, image.height() as usize])?;
    let bands = usize::from(image.samples_per_pixel());
    ensure!(bands <= MAX_BANDS, "it has {bands} bands; keep the heights alone, for example with gdal_translate -b 1");
    if let Some((_, name)) = UNSUPPORTED_COMPRESSIONS.iter().find(|(code, _)| *code == image.compression()) {
        bail!("its {name} compression is not read; convert it with gdal_translate -co COMPRESS=DEFLATE");
    }
    let Blocks { size: [block_width, block_height], extents } = Blocks::of(image);
    if block_width > width + MAX_OVERHANG || block_height > height + MAX_OVERHANG {
        return Err(damaged("its tiles are far larger than the picture"));
    }
    let is_truncated = extents.iter().any(|[offset, length]| offset.saturating_add(*length) > file.source().len());
    ensure!(!is_truncated, "it is cut short; download or export it again");

    let sample_bytes = bands * image.raster_layout().map_err(damaged)?.bytes_per_sample;
    let row_bytes = (width + block_width) * block_height * sample_bytes;
    let defaults = OpenOptions::default();
    let options = OpenOptions {
        block_cache_bytes: defaults.block_cache_bytes + row_bytes,
        block_cache_slots: defaults.block_cache_slots + bands * width.div_ceil(block_width),
        decode_output_bytes: defaults.block_cache_bytes + row_bytes,
        ..defaults
    };
    TiffFile::open_with_options(path, options).map_err(damaged)
}

/// The layout of an image's blocks, which are either strips or tiles.
struct Blocks {
    size: [usize; 2],
    /// The offset and length of each block in the file.
    extents: Vec<[u64; 2]>,
}

impl Blocks {
    fn of(image: &Ifd) -> Self {
        let width = image.tile_width().unwrap_or(image.width());
        let height = image.tile_height().unwrap_or(image.rows_per_strip().min(image.height()));
        let offsets = image.tile_offsets().or(image.strip_offsets()).unwrap_or_default();
        let lengths = image.tile_byte_counts().or(image.strip_byte_counts()).unwrap_or_default();
        Self {
            size: [width, height].map(|side| side.max(1) as usize),
            extents: offsets.into_iter().zip(lengths).map(Into::into).collect(),
        }
    }
}

/// Decodes an image in batches of rows. Calls `each` with the index of a batch's first row and the batch's samples.
fn for_each_batch(file: &TiffFile, image: &Ifd, mut each: impl FnMut(usize, &[f32]) -> Result<()>) -> Result<()> {
    let layout = image.raster_layout().map_err(damaged)?;
    let rows = BATCH_SAMPLES.div_ceil(layout.width);
    for first in (0..layout.height).step_by(rows) {
        let decode = || file.read_window_bytes_from_ifd(image, first, 0, rows.min(layout.height - first), layout.width);
        let bytes = if image.compression() == JPEG { in_scoped_pool(decode)? } else { decode() };
        each(first, &floats(&bytes.map_err(damaged)?, &layout)?)?;
    }
    Ok(())
}

/// Runs `work` in a temporary rayon pool. The JPEG decoder would otherwise start rayon's global pool, and a forked
/// child process would wait on that pool for ever.
fn in_scoped_pool<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    Ok(ThreadPoolBuilder::new().build_scoped(ThreadBuilder::run, |pool| pool.install(work))?)
}

fn floats(bytes: &[u8], layout: &RasterLayout) -> Result<Vec<f32>> {
    let kind = [(UNSIGNED, SampleKind::Unsigned), (SIGNED, SampleKind::Signed), (FLOAT, SampleKind::Float)]
        .into_iter()
        .find_map(|(format, kind)| (format == layout.sample_format).then_some(kind));
    let Some(kind) = kind else { bail!(SampleType::UNSUPPORTED) };
    SampleType { kind, bytes: layout.bytes_per_sample, is_big_endian: cfg!(target_endian = "big") }.decode(bytes)
}

/// Sets the cells of blocks that a sparse file omits to NaN. GDAL reads such a block as NoData, or as 0 if the file
/// declares no NoData value.
fn blank_absent_blocks(image: &Ifd, raster: &mut Raster) {
    let Blocks { size: [block_width, block_height], extents } = Blocks::of(image);
    let width = raster.size[0];
    let across = width.div_ceil(block_width);
    for (block, _) in extents.iter().enumerate().filter(|(_, extent)| extent.contains(&0)) {
        let first = block % across * block_width;
        for row in raster.values.chunks_exact_mut(width).skip(block / across * block_height).take(block_height) {
            row[first..width.min(first + block_width)].fill(f32::NAN);
        }
    }
}

fn apply_mask(file: &TiffFile, mask: &Ifd, raster: &mut Raster) -> Result<()> {
    ensure!(
        [mask.width() as usize, mask.height() as usize] == raster.size && mask.samples_per_pixel() == 1,
        "the mask is not of the map's size; remove it, or make it again"
    );
    for_each_batch(file, mask, |first_row, shown| {
        for (value, shown) in raster.values[first_row * raster.size[0]..].iter_mut().zip(shown) {
            if *shown == 0.0 {
                *value = f32::NAN;
            }
        }
        Ok(())
    })
}
