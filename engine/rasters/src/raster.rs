//! Defines the uninterpreted raster that every format's reader returns, and helpers that the readers share.

use crate::georeference::{Crs, Transform};
use anyhow::{Result, ensure};
use std::path::Path;

const MAX_SAMPLES: usize = 1 << 28;

/// A progress callback, which receives the fraction of the work that is done.
pub type Progress<'a> = &'a mut dyn FnMut(f32);

/// A callback that reads a nested file, with its sidecars: a member of an archive or folder, or a source of a VRT.
pub type ReadNested<'a> = &'a dyn Fn(&Path, Progress) -> Result<Raster>;

/// The metadata that a raster file or one of its sidecar files declares about the band of heights.
#[derive(Debug, Default)]
pub struct Metadata {
    pub transform: Option<Transform>,
    pub crs: Option<Crs>,
    pub no_data: Option<f64>,
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    /// The name of the heights' unit.
    pub unit: Option<String>,
}

impl Metadata {
    /// Fills each field that is `None` from `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            transform: self.transform.or(other.transform),
            crs: self.crs.or(other.crs),
            no_data: self.no_data.or(other.no_data),
            scale: self.scale.or(other.scale),
            offset: self.offset.or(other.offset),
            unit: self.unit.or(other.unit),
        }
    }
}

#[derive(Debug, Default)]
pub struct Raster {
    pub size: [usize; 2],
    /// The values in the file's own row order, with NaN where a mask or transparency hides a cell.
    pub values: Vec<f32>,
    /// The maximum value of the sample type, if the samples are unsigned integers of 16 bits or fewer.
    pub white: Option<f32>,
    /// Whether each value is a packed colour: 8 bits each of red, green and blue, with red the most significant.
    pub is_rgb: bool,
    /// Whether the raster is from a PNG or a JPEG. For those formats, a height range overrides any declared scale.
    pub is_image_format: bool,
    /// The distance between columns and between rows, for a raster that has a cell size but no georeference.
    pub cell_m: Option<[f64; 2]>,
    pub metadata: Metadata,
    /// Warnings for the user. Each is a sentence without a subject, to which the file's name is prepended.
    pub warnings: Vec<String>,
}

pub fn check_size([columns, rows]: [usize; 2]) -> Result<[usize; 2]> {
    ensure!(columns.min(rows) >= 2, "{columns}x{rows} samples are too few; it needs at least 2x2");
    ensure!(
        columns.saturating_mul(rows) <= MAX_SAMPLES,
        "{columns}x{rows} samples are too many; cut it into parts of at most 16384x16384"
    );
    Ok([columns, rows])
}

/// Parses a number. A decimal comma is accepted too, because files from many countries use one.
pub fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().ok().or_else(|| text.replacen(',', ".", 1).parse().ok())
}

/// Shortens and sanitises text from a file, so that an error message can quote it.
pub fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    text.trim().chars().take(MAX_CHARS).map(|character| if character.is_control() { '?' } else { character }).collect()
}
