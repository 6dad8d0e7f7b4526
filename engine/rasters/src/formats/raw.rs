//! Reads raw files, which hold samples and no header.

use crate::options::{ByteOrder, MapOptions};
use crate::raster::{Progress, Raster, check_size};
use anyhow::{Result, ensure};
use std::io::{Read, Seek, SeekFrom};

/// The byte order is detected from `RUNS` runs of `RUN_LENGTH` samples each, spread over the file.
const RUNS: usize = 64;
const RUN_LENGTH: usize = 256;
/// A file is rejected as big-endian only if it scores this many times better in that byte order.
const BIG_ENDIAN_MARGIN: f64 = 4.0;
/// The byte order of a file with fewer samples than this is not checked.
const MIN_SAMPLES_TO_CHECK: usize = 64;
/// A float is an implausible height if its magnitude is greater than this, or less than its reciprocal.
const MAX_PLAUSIBLE: f32 = 1e6;

type Runs<const BYTES: usize> = [Vec<[u8; BYTES]>];
/// Scores how unlike heights some runs of samples look when they are decoded by the given function. Lower is better.
type ScoreFn<const BYTES: usize> = fn(&Runs<BYTES>, &dyn Fn([u8; BYTES]) -> f32) -> f64;

pub fn read_f32(file: impl Read + Seek, length: u64, options: &MapOptions, progress: Progress) -> Result<Raster> {
    read(file, length, options, f32::from_le_bytes, implausibility, progress)
}

pub fn read_u16(file: impl Read + Seek, length: u64, options: &MapOptions, progress: Progress) -> Result<Raster> {
    let raster = read(file, length, options, |bytes| u16::from_le_bytes(bytes).into(), roughness, progress)?;
    Ok(Raster { white: Some(u16::MAX.into()), ..raster })
}

fn read<const BYTES: usize>(
    mut file: impl Read + Seek,
    length: u64,
    options: &MapOptions,
    little_endian: impl Fn([u8; BYTES]) -> f32,
    score: ScoreFn<BYTES>,
    progress: Progress,
) -> Result<Raster> {
    let [columns, rows] = size(length as usize, BYTES, options.size)?;
    let decode = |mut bytes: [u8; BYTES], order: ByteOrder| {
        if order == ByteOrder::Big {
            bytes.reverse();
        }
        little_endian(bytes)
    };
    if options.byte_order.is_none() && columns * rows >= MIN_SAMPLES_TO_CHECK {
        let runs = sample_runs::<BYTES>(&mut file, columns * rows)?;
        let [little, big] =
            [ByteOrder::Little, ByteOrder::Big].map(|order| score(&runs, &|bytes| decode(bytes, order)));
        ensure!(
            little <= BIG_ENDIAN_MARGIN * big,
            "it is noise in little-endian byte order, and smooth in big-endian; \
             give --byte-order big to `erode`, or set `map.byte_order` to \"big\" for a world"
        );
    }
    let order = options.byte_order.unwrap_or(ByteOrder::Little);
    let mut values = Vec::with_capacity(columns * rows);
    let mut row = vec![[0; BYTES]; columns];
    file.rewind()?;
    for done in 0..rows {
        file.read_exact(row.as_flattened_mut())?;
        values.extend(row.iter().map(|bytes| decode(*bytes, order)));
        progress(done as f32 / rows as f32);
    }
    Ok(Raster { size: [columns, rows], values, ..Raster::default() })
}

fn size(length: usize, bytes: usize, given: Option<[usize; 2]>) -> Result<[usize; 2]> {
    let [columns, rows] = given.unwrap_or([(length / bytes).isqrt(); 2]);
    let fits = columns.checked_mul(rows).and_then(|count| count.checked_mul(bytes)) == Some(length);
    ensure!(
        fits || given.is_some(),
        "its size is ambiguous, as {length} bytes make no square of {bytes}-byte samples; \
         give --size WxH to `erode`, or set `map.size` for a world"
    );
    ensure!(fits, "its {length} bytes are not {columns}x{rows} samples of {bytes} bytes; check --size or `map.size`");
    check_size([columns, rows])
}

fn sample_runs<const BYTES: usize>(file: &mut (impl Read + Seek), count: usize) -> Result<Vec<Vec<[u8; BYTES]>>> {
    let run = RUN_LENGTH.min(count);
    let read_run = |number: usize| {
        let mut samples = vec![[0; BYTES]; run];
        file.seek(SeekFrom::Start(((count - run) * number / (RUNS - 1) * BYTES) as u64))?;
        file.read_exact(samples.as_flattened_mut())?;
        Ok(samples)
    };
    (0..RUNS).map(read_run).collect()
}

/// The pairs of adjacent samples that differ.
fn differing_pairs<const BYTES: usize>(runs: &Runs<BYTES>) -> impl Iterator<Item = &[[u8; BYTES]]> {
    runs.iter().flat_map(|run| run.windows(2)).filter(|pair| pair[0] != pair[1])
}

/// The sum of the differences between adjacent samples, divided by the range of the values. The division gives an 8-bit
/// map the same score whichever of the two bytes holds its data.
fn roughness(runs: &Runs<2>, decode: &dyn Fn([u8; 2]) -> f32) -> f64 {
    let total: f64 = differing_pairs(runs).map(|pair| f64::from(decode(pair[0]) - decode(pair[1])).abs()).sum();
    let values = || differing_pairs(runs).flatten().map(|bytes| decode(*bytes));
    total / f64::from(values().fold(0.0, f32::max) - values().fold(f32::MAX, f32::min)).max(1.0)
}

/// Counts implausible floats. Floats that are read in the wrong byte order are mostly huge or tiny. A real map may have
/// a few such values too, so every sample adds a small baseline to the score.
fn implausibility(runs: &Runs<4>, decode: &dyn Fn([u8; 4]) -> f32) -> f64 {
    const BASELINE: f64 = 0.1;
    let is_implausible = |value: f32| value != 0.0 && !(1.0 / MAX_PLAUSIBLE..MAX_PLAUSIBLE).contains(&value.abs());
    differing_pairs(runs).map(|pair| BASELINE + f64::from(is_implausible(decode(pair[0])))).sum()
}
