//! A pass: a dry valley up from either end of an edge to a saddle.

use super::curve::{SEGMENTS, curve, inland_m};
use super::section::section;
use crate::mainlands::continent::Mainland;
use crate::mainlands::slopes::Forces;
use crate::polylines::Point;
use glam::Vec2;
use thalweg_kernels::math::{Ramp, along_segment, lerp, tan_deg};
use thalweg_kernels::simd::SimdLevel;

/// A pass rises as a stream with this catchment would, from a little beyond a trunk's floor.
const PASS_KM2: f32 = 1.8;
const PASS_FOOT_M: f32 = 120.0;
/// By the points from either end.
const FROM_FOOT: Ramp = Ramp(0.0, 4.0);
/// By the coast it is no higher than this slope from the shore allows.
const PASS_FROM_SHORE: f32 = 0.25;

/// Counted from the first end. One that is too low is only a deep notch, but one that stood over
/// the land beside it would be a wall. So it rises from whichever trunk is nearest, and less than the hills do.
pub fn pass(mainland: &Mainland, ends: [usize; 2], simd: SimdLevel) -> Vec<Point> {
    let nodes = &mainland.nodes;
    let line = curve(mainland, ends, [None; 2], 0.0);
    let inland_m = inland_m(mainland, ends[0], &line, simd);
    let start = nodes.position(ends[0]);
    let country = mainland.fields.at(start + line[SEGMENTS / 2]);
    let talus = tan_deg(mainland.rules.shape.talus_deg);
    let forces = Forces { uplift: country.ranges + country.hills, talus, plateau_m: country.plateau_m };
    let feet_m = ends.map(|end| mainland.level_m(end));

    let mut around: Vec<usize> = ends.iter().flat_map(|end| nodes.neighbours(*end)).map(|(other, _)| other).collect();
    around.retain(|node| mainland.is_land(*node));
    let floors_m: Vec<f32> = around.iter().map(|node| section(mainland, *node).plain_m + PASS_FOOT_M).collect();
    let allowed_m = |at: Vec2, (node, floor_m): (&usize, &f32)| {
        let below = mainland.receiver(*node);
        let [from, to] = [*node, below].map(|node| nodes.position(node));
        let along = along_segment(at, from, to);
        let out_m = (at.distance(from + (to - from) * along) - floor_m).max(0.0);
        forces.rise(lerp(mainland.level_m(*node), mainland.level_m(below), along), out_m, PASS_KM2, 1.0)
    };
    let point = |(index, at): (usize, &Vec2)| {
        let ashore_m = PASS_FROM_SHORE * inland_m[index].max(0.0);
        let level_m = around.iter().zip(&floors_m).map(|trunk| allowed_m(start + *at, trunk)).fold(ashore_m, f32::min);
        // It leaves each end at that node's very level.
        let foot_m = feet_m[usize::from(index > SEGMENTS / 2)];
        let left = FROM_FOOT.at(index.min(SEGMENTS - index) as f32);
        Point { at: *at, level_m: lerp(foot_m, level_m, left), half_width_m: 0.0, plain_m: 0.0 }
    };
    line.iter().enumerate().map(point).collect()
}
