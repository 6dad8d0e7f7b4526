//! Adds one segment of a river, shore or road to a block of distance field samples.

use super::distance_sample::{Block, LANES, Lanes};
use glam::Vec2;
use std::hint::select_unpredictable;
use std::ops::Range;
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

/// The positions of a block's samples, and their bay noise. Only the lanes in the range `lanes` belong to the current
/// row.
pub(super) struct BlockPositions {
    pub xs: Lanes,
    pub z: f32,
    pub bays: Lanes,
    pub lanes: Range<i32>,
}

impl PreparedSegment {
    /// Adds the segment to `block`. Every lane is computed, and the results of those that are out of reach are then
    /// discarded, so that the loop vectorises.
    #[inline(always)]
    pub fn add_to(&self, block: &mut Block, positions: &BlockPositions) {
        let Self { segment: Segment { from, to, kind }, direction, is_precarve, spacing_m, reach_m, .. } = *self;
        let per_length = 1.0 / self.length_m;
        let per_reach = 1.0 / reach_m;
        let is_shore = kind == Kind::Shore;
        let is_cut = !is_shore && !is_precarve;
        let [min_depth_m, depth_per_width] =
            if kind == Kind::Outfall { [OUTFALL_DEPTH_M, 0.0] } else { [MIN_DEPTH_M, DEPTH_PER_WIDTH] };
        let mut new = *block;
        for lane in 0..LANES {
            let at = Vec2::new(positions.xs[lane], positions.z);
            let point = from.mix(to, ((at - from.at).dot(direction) * per_length).clamp(0.0, 1.0));
            let distance_m = point.at.distance(at);
            let half_width_m = point.half_width_m + self.bay_m * positions.bays[lane];
            let edge_m = distance_m - half_width_m;
            let beyond_m = if is_precarve { edge_m - point.plain_m } else { edge_m };
            let is_in_row = (positions.lanes.start <= lane as i32) & ((lane as i32) < positions.lanes.end);
            let is_reached = is_in_row & (beyond_m < reach_m);
            let change = |old: &mut f32, is_changed: bool, new: f32| *old = select_unpredictable(is_changed, new, *old);

            let padded_m = edge_m.max(0.0) + CENTRE_FRACTION * distance_m + MIN_DISTANCE_M;
            let weight = (1.0 - beyond_m.max(0.0) * per_reach).max(1e-6) / (padded_m * padded_m * padded_m * padded_m);
            change(&mut new.weight[lane], is_reached, block.weight[lane] + weight);
            change(&mut new.level_m[lane], is_reached, block.level_m[lane] + weight * point.level_m);
            change(&mut new.edge_m[lane], is_reached, block.edge_m[lane].min(edge_m));
            change(&mut new.plain_m[lane], is_reached, block.plain_m[lane].min(beyond_m));
            change(&mut new.shore_m[lane], is_reached & is_shore, block.shore_m[lane].min(distance_m));
            if is_cut {
                let inward = (-edge_m / half_width_m).max(0.0);
                let centre_depth_m = min_depth_m + depth_per_width * point.half_width_m;
                change(
                    &mut new.depth_m[lane],
                    is_reached,
                    block.depth_m[lane].max(centre_depth_m * inward * (2.0 - inward)),
                );
                let shown_m = half_width_m.max(MIN_COVERAGE_CELLS * spacing_m) - distance_m;
                let trace = (0.5 + shown_m / spacing_m.max(MIN_COVERAGE_FADE_M)).min(1.0) * self.max_coverage;
                change(&mut new.trace[lane], is_reached, block.trace[lane].max(trace));
                change(&mut new.flow[0][lane], is_reached, block.flow[0][lane] + self.flow.x * weight);
                change(&mut new.flow[1][lane], is_reached, block.flow[1][lane] + self.flow.y * weight);
            }
        }
        *block = new;
    }
}
