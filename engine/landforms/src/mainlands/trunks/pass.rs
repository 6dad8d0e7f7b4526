//! Computes the axis of a pass: a dry valley that rises from both ends of an edge to a saddle.

use super::curve::{SEGMENTS, curve, inland_m};
use super::section::section;
use crate::mainlands::continent::Mainland;
use crate::mainlands::slopes::SlopeParams;
use crate::polylines::Point;
use glam::Vec2;
use thalweg_kernels::math::{Ramp, along_segment, lerp, tan_deg};
use thalweg_kernels::simd::SimdLevel;

/// A pass rises as steeply as a stream with this catchment would.
const PASS_KM2: f32 = 1.8;
/// A pass starts to rise this far beyond the edge of a trunk's valley floor.
const PASS_FOOT_M: f32 = 120.0;
/// Blends from the end node's water level to the pass's own height, by the number of points from the nearer end.
const END_TAPER: Ramp = Ramp(0.0, 4.0);
/// Near the coast, a pass is no higher than this slope times its distance inland.
const MAX_SLOPE_FROM_SHORE: f32 = 0.25;

/// Returns the points of a pass, relative to `ends[0]`.
///
/// A pass that is too low is only a deep notch, but one that stood above the land beside it would be a wall. So each
/// point takes the lowest height that any nearby trunk allows, and the pass rises more gently than the hills do.
pub fn pass(mainland: &Mainland, ends: [usize; 2], simd: SimdLevel) -> Vec<Point> {
    let nodes = &mainland.nodes;
    let line = curve(mainland, ends, [None; 2], 0.0);
    let inland_m = inland_m(mainland, ends[0], &line, simd);
    let start = nodes.position(ends[0]);
    let sample = mainland.fields.at(start + line[SEGMENTS / 2]);
    let talus = tan_deg(mainland.params.shape.talus_deg);
    let slope_params =
        SlopeParams { uplift: sample.range_uplift + sample.hill_uplift, talus, plateau_m: sample.plateau_m };
    let end_levels_m = ends.map(|end| mainland.level_m(end));

    let mut around: Vec<usize> = ends.iter().flat_map(|end| nodes.neighbours(*end)).map(|(other, _)| other).collect();
    around.retain(|node| mainland.is_land(*node));
    let floors_m: Vec<f32> = around.iter().map(|node| section(mainland, *node).plain_m + PASS_FOOT_M).collect();
    let max_height_m = |at: Vec2, (node, floor_m): (&usize, &f32)| {
        let receiver = mainland.receiver(*node);
        let [from, to] = [*node, receiver].map(|node| nodes.position(node));
        let along = along_segment(at, from, to);
        let out_m = (at.distance(from + (to - from) * along) - floor_m).max(0.0);
        slope_params.rise(lerp(mainland.level_m(*node), mainland.level_m(receiver), along), out_m, PASS_KM2, 1.0)
    };
    let point = |(index, at): (usize, &Vec2)| {
        let shore_limit_m = MAX_SLOPE_FROM_SHORE * inland_m[index].max(0.0);
        let level_m =
            around.iter().zip(&floors_m).map(|trunk| max_height_m(start + *at, trunk)).fold(shore_limit_m, f32::min);
        // The pass starts at exactly the water level of each end node.
        let end_level_m = end_levels_m[usize::from(index > SEGMENTS / 2)];
        let taper = END_TAPER.at(index.min(SEGMENTS - index) as f32);
        Point::new(*at, lerp(end_level_m, level_m, taper), 0.0, 0.0)
    };
    line.iter().enumerate().map(point).collect()
}
