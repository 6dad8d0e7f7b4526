//! Defines the height range by which heights are encoded as 16-bit integers.

use crate::common::bad_input;
use anyhow::Result;
use std::path::Path;
use thalweg_cli::parse_pair;

/// The heights that 0 and 65535 stand for.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Range {
    pub low_m: f64,
    pub high_m: f64,
}

impl Range {
    pub fn of(heights: &[f32]) -> Self {
        let low = heights.iter().copied().fold(f32::MAX, f32::min);
        let high = heights.iter().copied().fold(f32::MIN, f32::max);
        Self { low_m: low.into(), high_m: high.into() }
    }

    /// The smallest range that contains both ranges.
    pub fn with(self, other: Self) -> Self {
        Self { low_m: self.low_m.min(other.low_m), high_m: self.high_m.max(other.high_m) }
    }

    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let pair = parse_pair(text).filter(|[low, high]| low < high && low.abs().max(high.abs()) <= 1e6);
        pair.map(|[low_m, high_m]| Self { low_m, high_m })
            .ok_or("write LOW,HIGH in metres with the lower first, within ±1,000,000, such as -50,3000")
    }

    /// The length of the range. It is never 0, so that flat ground can be encoded too.
    pub fn span_m(self) -> f64 {
        (self.high_m - self.low_m).max(1e-3)
    }

    /// Fails if the range `found` does not fit within this one, so that a 16-bit file at `path` would clip its heights.
    pub fn check_contains(self, found: Self, path: &Path) -> Result<()> {
        let Self { low_m, high_m } = self;
        if low_m <= found.low_m && found.high_m <= high_m {
            return Ok(());
        }
        Err(bad_input(format!(
            "{}: heights from {:.1} to {:.1} m do not fit the range {low_m},{high_m}; give a wider --range",
            path.display(),
            found.low_m,
            found.high_m
        )))
    }

    pub fn encode(self, height_m: f32) -> u16 {
        ((f64::from(height_m) - self.low_m) / self.span_m() * 65535.0 + 0.5) as u16
    }
}
