//! Blends the cross-sections of a river's segments at each sample, several samples at a time.

use super::bed_section::{BedSample, section};
use super::segments::{Axes, Surroundings};
use glam::Vec2;
use std::hint::{black_box, select_unpredictable};
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{Ramp, at_least};
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::vectorised;
use thalweg_landforms::polylines::Segment;

const LANES: usize = 8;
/// A river fades back to a plain channel as its half width shrinks to a cell.
const BY_HALF_WIDTH_CELLS: Ramp = Ramp(0.6, 1.6);

/// For each sample, the sum of the segments' weights, and the weighted sum of each other field of a [`BedSample`].
pub(super) struct BedSums {
    rect: Rect,
    /// The noise that roughens the water's edge. It and the sums have [`LANES`] spare values at their end.
    ragged: Vec<f32>,
    sums: [Vec<f32>; 7],
}

impl BedSums {
    pub fn new(rect: Rect, mut ragged: Vec<f32>) -> Self {
        ragged.resize(rect.area() + LANES, 0.0);
        Self { rect, sums: std::array::from_fn(|_| vec![0.0; ragged.len()]), ragged }
    }

    pub fn add(&mut self, simd: SimdLevel, segment: &Segment, around: &Surroundings, axes: &Axes, reach_m: f32) {
        let shapes = [segment.from, segment.to].map(|end| end.bed.shape());
        if shapes.iter().any(|shape| shape.island != 0.0 || shape.braiding > 0.0) {
            vectorised!(simd, self.add_inlined::<true>(segment, around, axes, reach_m));
        } else {
            vectorised!(simd, self.add_inlined::<false>(segment, around, axes, reach_m));
        }
    }

    /// The segment with the nearest centre line weighs by far the most, so that no river's bar closes the mouth of another.
    #[inline(always)]
    fn add_inlined<const IS_SPLIT: bool>(
        &mut self,
        segment: &Segment,
        around: &Surroundings,
        axes: &Axes,
        reach_m: f32,
    ) {
        let segment = *segment;
        let shapes = [segment.from, segment.to].map(|end| end.bed.shape());
        let spacing_m = self.rect.spacing_m();
        for column in around.columns.clone().step_by(LANES) {
            // Lanes beyond the last column are put out of reach.
            let mut xs = [1e9; LANES];
            xs.iter_mut().zip(&axes[0][column..around.columns.end]).for_each(|(lane, x)| *lane = *x);
            for row in around.rows.clone() {
                let (first, z) = (around.index(column, row), axes[1][row]);
                let mut is_reached = [false; LANES];
                for lane in 0..LANES {
                    is_reached[lane] = around.offset(Vec2::new(xs[lane], z)).is_within(reach_m);
                }
                if is_reached == [false; LANES] {
                    continue;
                }
                let ragged = &self.ragged[first..][..LANES];
                let mut terms = [[0.0; LANES]; 7];
                // The black box stops the compiler from unrolling this loop, which it would then not vectorise.
                for lane in 0..black_box(LANES).min(LANES) {
                    let offset = around.offset(Vec2::new(xs[lane], z));
                    let bed = section::<IS_SPLIT>(&segment, shapes, offset, ragged[lane], reach_m);
                    let padded_m =
                        0.15 * offset.distance_m + at_least(offset.edge_m(), 0.0) + offset.overshoot_m + 0.02;
                    let fading = (1.0 - offset.edge_m() / reach_m).clamp(1e-6, 1.0);
                    let weight = fading / (padded_m * padded_m * padded_m * padded_m);
                    terms[0][lane] = weight;
                    terms[1][lane] = weight * bed.strength * BY_HALF_WIDTH_CELLS.at(offset.half_width_m / spacing_m);
                    terms[2][lane] = weight * bed.wet_m;
                    terms[3][lane] = weight * bed.gravel;
                    terms[4][lane] = weight * bed.rise_m;
                    terms[5][lane] = weight * bed.filling;
                    terms[6][lane] = weight * bed.speed;
                }
                for (sums, terms) in self.sums.iter_mut().zip(&terms) {
                    let sums = &mut sums[first..][..LANES];
                    for lane in 0..LANES {
                        sums[lane] += select_unpredictable(is_reached[lane], terms[lane], 0.0);
                    }
                }
            }
        }
    }

    /// Returns the samples, each of whose fields is still a weighted sum.
    pub fn into_samples(self) -> Vec<BedSample> {
        let [weight, strength, wet_m, gravel, rise_m, filling, speed] = &self.sums;
        let sample = |index: usize| BedSample {
            weight: weight[index],
            strength: strength[index],
            wet_m: wet_m[index],
            gravel: gravel[index],
            rise_m: rise_m[index],
            filling: filling[index],
            speed: speed[index],
        };
        (0..self.rect.area()).map(sample).collect()
    }
}
