//! Reads a sheet between its samples. Interpolation that bends at each sample shows the grid in a low sun, so this is a
//! cubic B-spline, whose curvature is continuous. A short prefilter brings it close to the samples (Unser, 1999).

use super::sheet::{Sheet, Span};
use glam::DVec2;
use thalweg_kernels::noise::Lattice;

/// The first three terms of the series for the inverse of the spline's own blur.
const PREFILTER: [f32; 5] = [1.0 / 36.0, -10.0 / 36.0, 54.0 / 36.0, -10.0 / 36.0, 1.0 / 36.0];
const TAPS: usize = PREFILTER.len() + 3;
/// The tap that is the last sample before the place.
const OWN: usize = TAPS / 2 - 1;

/// The samples that [`sample`] reads.
pub fn span(lattice: Lattice, cell_m: DVec2) -> Span {
    let [low, high] = [0, lattice.count() - 1].map(|index| (lattice.position(index) / cell_m).floor().as_i64vec2());
    Span::new(low - OWN as i64, high + (TAPS - OWN) as i64)
}

/// Along one axis.
struct Taps {
    indices: [usize; TAPS],
    weights: [f32; TAPS],
}

impl Taps {
    /// `at` is in cells, and the sheet has the samples from `low` to before `high`.
    fn new(at: f64, low: i64, high: i64) -> Self {
        let ahead = (at - at.floor()) as f32;
        let behind = 1.0 - ahead;
        let outer = |share: f32| share * share * share / 6.0;
        let inner = |share: f32| (4.0 + share * share * (3.0 * share - 6.0)) / 6.0;
        let mut weights = [0.0; TAPS];
        for (first, spline) in [outer(behind), inner(ahead), inner(behind), outer(ahead)].into_iter().enumerate() {
            weights[first..].iter_mut().zip(PREFILTER).for_each(|(weight, filter)| *weight += spline * filter);
        }
        let index = |tap: usize| ((at.floor() as i64 + tap as i64 - OWN as i64).clamp(low, high - 1) - low) as usize;
        Self { indices: std::array::from_fn(index), weights }
    }
}

/// The sheet's edges go on for ever. Sums are of differences, which keeps level ground exactly level.
pub fn sample(sheet: &Sheet, lattice: Lattice, cell_m: DVec2) -> Vec<f32> {
    let Span { low, high } = sheet.span;
    let at = |index: usize| lattice.position(index) / cell_m;
    let columns: Vec<Taps> = (0..lattice.width).map(|column| Taps::new(at(column).x, low.x, high.x)).collect();
    let width = sheet.span.width();
    let needed = columns[0].indices[0]..columns[lattice.width - 1].indices[TAPS - 1] + 1;
    let mut line = vec![0.0; width];
    let mut out = Vec::with_capacity(lattice.count());
    for row in 0..lattice.depth {
        let Taps { indices, weights } = Taps::new(at(row * lattice.width).y, low.y, high.y);
        let rows = indices.map(|index| &sheet.values[index * width..][needed.clone()]);
        let part = &mut line[needed.clone()];
        part.fill(0.0);
        for (values, weight) in rows.iter().zip(weights) {
            for ((sum, value), own) in part.iter_mut().zip(*values).zip(rows[OWN]) {
                *sum += (value - own) * weight;
            }
        }
        part.iter_mut().zip(rows[OWN]).for_each(|(sum, own)| *sum += own);
        out.extend(columns.iter().map(|Taps { indices, weights }| {
            let own = line[indices[OWN]];
            own + indices.iter().zip(weights).map(|(index, weight)| (line[*index] - own) * weight).sum::<f32>()
        }));
    }
    out
}
