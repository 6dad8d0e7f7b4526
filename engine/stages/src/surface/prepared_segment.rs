//! Adds one segment of a river, shore or road to the samples of a distance field.

use super::distance_sample::{LANES, Lanes, Samples, lanes_at};
use glam::Vec2;
use std::hint::select_unpredictable;
use thalweg_kernels::math::{at_least, at_most};
use thalweg_landforms::polylines::{Kind, Segment};

/// A segment's weight falls with the fourth power of a padded distance. That is the distance to the segment's edge,
/// plus `CENTRE_FRACTION` of the distance to its centre line, plus `MIN_DISTANCE_M`, which keeps the weight finite.
const CENTRE_FRACTION: f32 = 0.15;
const MIN_DISTANCE_M: f32 = 0.02;

/// A river's depth at its centre line is `MIN_DEPTH_M` plus `DEPTH_PER_WIDTH` for each metre of half width.
const MIN_DEPTH_M: f32 = 0.45;
const DEPTH_PER_WIDTH: f32 = 0.11;
/// An outfall is only as deep as a boat needs, so that it leaves the sea floor as it is wherever that lies deeper.
const OUTFALL_DEPTH_M: f32 = 0.65;
/// For its coverage, a polyline has a half width of at least `MIN_COVERAGE_CELLS`, and its edge fades over at least
/// `MIN_COVERAGE_FADE_M`.
const MIN_COVERAGE_CELLS: f32 = 0.6;
const MIN_COVERAGE_FADE_M: f32 = 0.7;

/// A segment, with the precomputed values that are the same for every sample.
pub(super) struct PreparedSegment {
    pub segment: Segment,
    pub direction: Vec2,
    pub length_m: f32,
    pub flow: Vec2,
    pub max_coverage: f32,
    pub bay_m: f32,
    /// Whether the field is for pre-carving before erosion, and not for the exact cut.
    pub is_precarve: bool,
    pub spacing_m: f32,
    pub reach_m: f32,
}

/// [`LANES`] consecutive samples of one row, of which only the first `count` are to change.
pub(super) struct Run {
    /// The index of the first sample.
    pub first: usize,
    pub count: i32,
    pub xs: Lanes,
    pub z: f32,
    pub bays: Lanes,
}

impl PreparedSegment {
    pub fn is_shore(&self) -> bool {
        self.segment.kind == Kind::Shore
    }

    /// Whether the segment gives the samples a depth, a flow and a trace.
    pub fn is_cut(&self) -> bool {
        !self.is_shore() && !self.is_precarve
    }

    /// Adds the segment to a run of samples. Every lane is computed, and the results of those that are out of reach are
    /// then discarded, so that the loops vectorise.
    #[inline(always)]
    pub fn add_to(&self, samples: &mut Samples, run: &Run) {
        let Self { segment: Segment { from, to, kind }, direction, is_precarve, spacing_m, reach_m, .. } = *self;
        let per_length = 1.0 / self.length_m;
        let per_reach = 1.0 / reach_m;
        let [mut distances_m, mut edges_m, mut beyonds_m, mut weights, mut levels_m] = [[0.0; LANES]; 5];
        let [mut own_widths_m, mut widths_m] = [[0.0; LANES]; 2];
        for lane in 0..LANES {
            let at = Vec2::new(run.xs[lane], run.z);
            let point = from.mix(to, ((at - from.at).dot(direction) * per_length).clamp(0.0, 1.0));
            let distance_m = point.at.distance(at);
            let half_width_m = point.half_width_m + self.bay_m * run.bays[lane];
            let edge_m = distance_m - half_width_m;
            let beyond_m = if is_precarve { edge_m - point.plain_m } else { edge_m };
            let padded_m = at_least(edge_m, 0.0) + CENTRE_FRACTION * distance_m + MIN_DISTANCE_M;
            let fading = at_least(1.0 - at_least(beyond_m, 0.0) * per_reach, 1e-6);
            weights[lane] = fading / (padded_m * padded_m * padded_m * padded_m);
            beyonds_m[lane] = select_unpredictable((lane as i32) < run.count, beyond_m, f32::MAX);
            [distances_m[lane], edges_m[lane], levels_m[lane]] = [distance_m, edge_m, point.level_m];
            [own_widths_m[lane], widths_m[lane]] = [point.half_width_m, half_width_m];
        }
        // Replaces each old value that is within reach.
        macro_rules! update {
            ($values:expr, |$old:ident, $lane:ident| $new:expr) => {{
                let values = lanes_at(&mut $values, run.first);
                let mut updated = *values;
                for ($lane, value) in updated.iter_mut().enumerate() {
                    let $old = *value;
                    *value = select_unpredictable(beyonds_m[$lane] < reach_m, $new, $old);
                }
                *values = updated;
            }};
        }
        update!(samples.weight, |old, lane| old + weights[lane]);
        update!(samples.level_m, |old, lane| old + weights[lane] * levels_m[lane]);
        update!(samples.edge_m, |old, lane| at_most(old, edges_m[lane]));
        update!(samples.plain_m, |old, lane| at_most(old, beyonds_m[lane]));
        if self.is_shore() {
            update!(samples.shore_m, |old, lane| at_most(old, distances_m[lane]));
        }
        if self.is_cut() {
            let [min_depth_m, depth_per_width] =
                if kind == Kind::Outfall { [OUTFALL_DEPTH_M, 0.0] } else { [MIN_DEPTH_M, DEPTH_PER_WIDTH] };
            update!(samples.depth_m, |old, lane| {
                let inward = at_least(-edges_m[lane] / widths_m[lane], 0.0);
                at_least((min_depth_m + depth_per_width * own_widths_m[lane]) * inward * (2.0 - inward), old)
            });
            update!(samples.trace, |old, lane| {
                let shown_m = at_least(widths_m[lane], MIN_COVERAGE_CELLS * spacing_m) - distances_m[lane];
                at_least(at_most(0.5 + shown_m / spacing_m.max(MIN_COVERAGE_FADE_M), 1.0) * self.max_coverage, old)
            });
            update!(samples.flow[0], |old, lane| old + self.flow.x * weights[lane]);
            update!(samples.flow[1], |old, lane| old + self.flow.y * weights[lane]);
        }
    }
}
