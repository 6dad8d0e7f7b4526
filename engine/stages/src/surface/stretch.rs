//! What one segment of a river, shore or road tells the samples around it.

use super::near::{Block, LANES, Lanes};
use glam::Vec2;
use std::hint::select_unpredictable;
use std::ops::Range;
use thalweg_landforms::polylines::{Kind, Segment};

/// A line's weight falls with the fourth power of the distance to its edge, plus this share of that to its middle,
/// plus this much, which keeps it finite.
const MIDDLE_SHARE: f32 = 0.15;
const NEAREST_M: f32 = 0.02;

/// A river's depth in the middle: the least, and what each metre of half width adds.
const LEAST_DEPTH_M: f32 = 0.45;
const DEPTH_PER_WIDTH: f32 = 0.11;
/// An outfall is only as deep as a boat needs, so that it leaves the sea floor as it is wherever that lies deeper.
const OUTFALL_DEPTH_M: f32 = 0.65;
/// A line is drawn this wide at least, and its edge no sharper than this.
const NARROWEST_TRACE_CELLS: f32 = 0.6;
const SHARPEST_TRACE_M: f32 = 0.7;

/// A segment, with all that is the same for every sample.
pub(super) struct Stretch {
    pub segment: Segment,
    pub way: Vec2,
    pub length_m: f32,
    pub flow: Vec2,
    pub faintness: f32,
    pub bay_m: f32,
    /// For shaping before erosion, and not for the exact cut.
    pub broad: bool,
    pub spacing_m: f32,
    pub reach_m: f32,
}

/// Where a block's samples lie. Only those among `lanes` are in the row at hand.
pub(super) struct Spots {
    pub xs: Lanes,
    pub z: f32,
    pub bays: Lanes,
    pub lanes: Range<i32>,
}

impl Stretch {
    /// Every lane is worked out, and those out of reach are then left as they were, so that the loops vectorise.
    #[inline(always)]
    pub fn add_to(&self, block: &mut Block, spots: &Spots) {
        let Self { segment: Segment { from, to, kind }, way, broad, spacing_m, reach_m, .. } = *self;
        let per_length = 1.0 / self.length_m;
        let per_reach = 1.0 / reach_m;
        let is_shore = kind == Kind::Shore;
        let is_cut = !is_shore && !broad;
        let [least_depth_m, depth_per_width] =
            if kind == Kind::Outfall { [OUTFALL_DEPTH_M, 0.0] } else { [LEAST_DEPTH_M, DEPTH_PER_WIDTH] };
        let mut new = *block;
        for lane in 0..LANES {
            let at = Vec2::new(spots.xs[lane], spots.z);
            let point = from.mix(to, ((at - from.at).dot(way) * per_length).clamp(0.0, 1.0));
            let distance_m = point.at.distance(at);
            let half_width_m = point.half_width_m + self.bay_m * spots.bays[lane];
            let edge_m = distance_m - half_width_m;
            let beyond_m = if broad { edge_m - point.plain_m } else { edge_m };
            let is_in_row = (spots.lanes.start <= lane as i32) & ((lane as i32) < spots.lanes.end);
            let is_reached = is_in_row & (beyond_m < reach_m);
            let change = |old: &mut f32, is_changed: bool, new: f32| *old = select_unpredictable(is_changed, new, *old);

            let remoteness = edge_m.max(0.0) + MIDDLE_SHARE * distance_m + NEAREST_M;
            let weight =
                (1.0 - beyond_m.max(0.0) * per_reach).max(1e-6) / (remoteness * remoteness * remoteness * remoteness);
            change(&mut new.weight[lane], is_reached, block.weight[lane] + weight);
            change(&mut new.level_m[lane], is_reached, block.level_m[lane] + weight * point.level_m);
            change(&mut new.edge_m[lane], is_reached, block.edge_m[lane].min(edge_m));
            change(&mut new.plain_m[lane], is_reached, block.plain_m[lane].min(beyond_m));
            change(&mut new.shore_m[lane], is_reached & is_shore, block.shore_m[lane].min(distance_m));
            if is_cut {
                let inward = (-edge_m / half_width_m).max(0.0);
                let deepest_m = least_depth_m + depth_per_width * point.half_width_m;
                change(
                    &mut new.depth_m[lane],
                    is_reached,
                    block.depth_m[lane].max(deepest_m * inward * (2.0 - inward)),
                );
                let shown_m = half_width_m.max(NARROWEST_TRACE_CELLS * spacing_m) - distance_m;
                let trace = (0.5 + shown_m / spacing_m.max(SHARPEST_TRACE_M)).min(1.0) * self.faintness;
                change(&mut new.trace[lane], is_reached, block.trace[lane].max(trace));
                change(&mut new.flow[0][lane], is_reached, block.flow[0][lane] + self.flow.x * weight);
                change(&mut new.flow[1][lane], is_reached, block.flow[1][lane] + self.flow.y * weight);
            }
        }
        *block = new;
    }
}
