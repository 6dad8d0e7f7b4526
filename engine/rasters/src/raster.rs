//! What a format's reader finds, before any of it is interpreted.

use crate::place::{Crs, Transform};
use anyhow::{Result, ensure};
use std::path::Path;

const MOST_SAMPLES: usize = 1 << 28;

/// Called with the share that is done.
pub type Progress<'a> = &'a mut dyn FnMut(f32);

/// Reads a file that another one names or holds, with its sidecars.
pub type ReadPart<'a> = &'a dyn Fn(&Path, Progress) -> Result<Raster>;

/// What a file, or another beside it, declares about its band.
#[derive(Debug, Default)]
pub struct Declared {
    pub transform: Option<Transform>,
    pub crs: Option<Crs>,
    pub no_data: Option<f64>,
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    /// The name of the heights' unit.
    pub unit: Option<String>,
}

impl Declared {
    /// Takes from `other` what this does not say.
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
    /// Row by row as the file has them, with NaN where a mask or transparency hides one.
    pub values: Vec<f32>,
    /// The greatest value, if they are unsigned and of 16 bits or fewer.
    pub white: Option<f32>,
    /// Each value is 8 bits of red, of green and of blue, with red the highest.
    pub is_rgb: bool,
    /// It is from a PNG or a JPEG, whose scale a range overrules.
    pub is_picture_format: bool,
    /// From column to column and from row to row, where that is known and the place is not.
    pub cell_m: Option<[f64; 2]>,
    pub declared: Declared,
    /// Each goes on from the file's name.
    pub warnings: Vec<String>,
}

pub fn check_size([width, depth]: [usize; 2]) -> Result<[usize; 2]> {
    ensure!(width.min(depth) >= 2, "{width}x{depth} samples are too few; it needs at least 2x2");
    ensure!(
        width.saturating_mul(depth) <= MOST_SAMPLES,
        "{width}x{depth} samples are too many; cut it into parts of at most 16384x16384"
    );
    Ok([width, depth])
}

/// Takes a decimal comma too, as files from many countries have.
pub fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().ok().or_else(|| text.replacen(',', ".", 1).parse().ok())
}

/// A part of a file, to be quoted in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    text.trim().chars().take(LONGEST).map(|letter| if letter.is_control() { '?' } else { letter }).collect()
}
