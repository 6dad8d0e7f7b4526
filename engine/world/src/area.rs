//! Defines [`Area`], a regular grid of sample positions. A spacing of 0.25 m times a power of two reads the samples of
//! that LOD level directly. Any other spacing is resampled from the next finer level.

use crate::position::check_position;
use glam::DVec2;
use std::ops::{Range, RangeInclusive};
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, FINEST_SPACING_M, TOP_LEVEL};

pub(crate) const SPACINGS_M: RangeInclusive<f64> = 0.01..=2048.0;

/// A grid of sample positions. Columns run east and rows south.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Area {
    origin: DVec2,
    spacing_m: f64,
    /// The column and row of the first sample, counted from `origin`. A part keeps the origin of the whole area, so
    /// that it computes bit-identical positions.
    first: [usize; 2],
    size: [usize; 2],
}

impl Area {
    /// Creates an area of `columns` by `rows` samples. `origin` is the x and z of the north-west sample.
    pub fn new(origin: [f64; 2], spacing_m: f64, columns: usize, rows: usize) -> Self {
        Self { origin: origin.into(), spacing_m, first: [0, 0], size: [columns, rows] }
    }

    /// Returns the part of this area that starts at the column and row `first`, and has `size` columns and rows. Its
    /// positions are exactly those of the whole area, so tiles fit together bit for bit.
    pub fn part(&self, first: [usize; 2], size: [usize; 2]) -> Self {
        Self { first: [self.first[0] + first[0], self.first[1] + first[1]], size, ..*self }
    }

    /// The number of columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The distance between samples.
    pub fn spacing_m(&self) -> f64 {
        self.spacing_m
    }

    /// The x and z of a sample.
    #[inline]
    pub fn position(&self, column: usize, row: usize) -> [f64; 2] {
        let steps = DVec2::new((self.first[0] + column) as f64, (self.first[1] + row) as f64);
        (self.origin + steps * self.spacing_m).into()
    }

    /// Returns an error if the area is empty, or if its spacing or positions are out of range. Every call that reads an
    /// area makes this check.
    pub fn check(&self) -> Result<()> {
        self.level().map(drop)
    }

    /// Returns the LOD level that the area is read from, or an error if the area is invalid.
    pub(crate) fn level(&self) -> Result<u8> {
        let level = level_for(self.spacing_m)?;
        if self.size.contains(&0) {
            return Err(Error::Input("a size of 0 has no samples; use 1 or more".into()));
        }
        check_position(self.position(0, 0))?;
        check_position(self.position(self.size[0] - 1, self.size[1] - 1))?;
        Ok(level)
    }

    /// Splits one axis into runs of samples that fall into the same chunk. Returns each chunk's coordinate on that
    /// axis, with its range of sample indices.
    pub(crate) fn runs(&self, axis: usize, level: u8) -> Vec<(i32, Range<usize>)> {
        let mut runs: Vec<(i32, Range<usize>)> = Vec::new();
        for index in 0..self.size[axis] {
            let key = ChunkKey::containing(level, self.position(index, index));
            match runs.last_mut() {
                Some((chunk, run)) if *chunk == [key.x, key.z][axis] => run.end += 1,
                _ => runs.push(([key.x, key.z][axis], index..index + 1)),
            }
        }
        runs
    }
}

/// Returns the coarsest LOD level whose cells are no wider than `spacing_m`, or level 0 for a finer spacing.
pub(crate) fn level_for(spacing_m: f64) -> Result<u8> {
    if !SPACINGS_M.contains(&spacing_m) {
        return Err(Error::Input(format!(
            "a spacing of {spacing_m} m is out of range; use {} to {}",
            SPACINGS_M.start(),
            SPACINGS_M.end()
        )));
    }
    Ok((((spacing_m / FINEST_SPACING_M) as u32).max(1).ilog2() as u8).min(TOP_LEVEL))
}
