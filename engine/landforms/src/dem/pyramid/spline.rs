//! Interpolates a raster with a cubic B-spline.
//!
//! An interpolation that bends at each sample shows the grid under a low sun, but the B-spline's curvature is
//! continuous. A short prefilter brings the spline close to the samples (Unser, 1999).

use super::raster::{Raster, SampleRect};
use glam::DVec2;
use thalweg_kernels::noise::Lattice;

/// The first three terms of the series for the inverse of the spline's own blur.
const PREFILTER: [f32; 5] = [1.0 / 36.0, -10.0 / 36.0, 54.0 / 36.0, -10.0 / 36.0, 1.0 / 36.0];
const TAPS: usize = PREFILTER.len() + 3;
/// The index of the tap that reads the last sample before the interpolated position.
const BASE_TAP: usize = TAPS / 2 - 1;

/// Returns the rectangle of samples that [`sample`] reads for `lattice`.
pub fn support(lattice: Lattice, cell_m: DVec2) -> SampleRect {
    let [low, high] = [0, lattice.count() - 1].map(|index| (lattice.position(index) / cell_m).floor().as_i64vec2());
    SampleRect::new(low - BASE_TAP as i64, high + (TAPS - BASE_TAP) as i64)
}

/// The sample indices and weights for one position along one axis.
struct Taps {
    indices: [usize; TAPS],
    weights: [f32; TAPS],
}

impl Taps {
    /// `at` is in cells, and the raster has the samples from `low` (inclusive) to `high` (exclusive).
    fn new(at: f64, low: i64, high: i64) -> Self {
        let ahead = (at - at.floor()) as f32;
        let behind = 1.0 - ahead;
        let outer = |fraction: f32| fraction * fraction * fraction / 6.0;
        let inner = |fraction: f32| (4.0 + fraction * fraction * (3.0 * fraction - 6.0)) / 6.0;
        let mut weights = [0.0; TAPS];
        for (first, spline) in [outer(behind), inner(ahead), inner(behind), outer(ahead)].into_iter().enumerate() {
            weights[first..].iter_mut().zip(PREFILTER).for_each(|(weight, filter)| *weight += spline * filter);
        }
        let index =
            |tap: usize| ((at.floor() as i64 + tap as i64 - BASE_TAP as i64).clamp(low, high - 1) - low) as usize;
        Self { indices: std::array::from_fn(index), weights }
    }
}

/// Interpolates `raster` at each point of `lattice`, clamping reads to the raster's edges. It sums differences from a
/// base sample, which keeps flat ground exactly flat.
pub fn sample(raster: &Raster, lattice: Lattice, cell_m: DVec2) -> Vec<f32> {
    let SampleRect { low, high } = raster.rect;
    let at = |index: usize| lattice.position(index) / cell_m;
    let columns: Vec<Taps> = (0..lattice.width).map(|column| Taps::new(at(column).x, low.x, high.x)).collect();
    let width = raster.rect.width();
    let needed = columns[0].indices[0]..columns[lattice.width - 1].indices[TAPS - 1] + 1;
    let mut line = vec![0.0; width];
    let mut out = Vec::with_capacity(lattice.count());
    for row in 0..lattice.depth {
        let Taps { indices, weights } = Taps::new(at(row * lattice.width).y, low.y, high.y);
        let rows = indices.map(|index| &raster.values[index * width..][needed.clone()]);
        let part = &mut line[needed.clone()];
        part.fill(0.0);
        for (values, weight) in rows.iter().zip(weights) {
            for ((sum, value), base) in part.iter_mut().zip(*values).zip(rows[BASE_TAP]) {
                *sum += (value - base) * weight;
            }
        }
        part.iter_mut().zip(rows[BASE_TAP]).for_each(|(sum, base)| *sum += base);
        out.extend(columns.iter().map(|Taps { indices, weights }| {
            let base = line[indices[BASE_TAP]];
            base + indices.iter().zip(weights).map(|(index, weight)| (line[*index] - base) * weight).sum::<f32>()
        }));
    }
    out
}
