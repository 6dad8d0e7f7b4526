//! Reroutes roads around the tips of lakes.
//!
//! Routes are found on nodes, and a small lake can lie between two nodes. So a road may clip a lake, and would get a
//! bridge there although open ground lies beside it.

use super::roads::{self, APPROACH_M};
use crate::features::Features;
use crate::model::Model;
use crate::polylines::{Kind, Point, PolylineIndex, Segment};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::smoothstep;

/// Sideways offsets are tried in steps of this size, up to [`MAX_OFFSET_M`]. A road that needs a larger offset keeps
/// its bridge.
const STEP_M: f32 = 6.0;
const MAX_OFFSET_M: f32 = 90.0;
/// The length over which a road moves out or back is one of these multiples of the offset, plus [`MIN_TRANSITION_M`].
const TRANSITION_RATIOS: [f32; 2] = [4.0, 2.0];
const MIN_TRANSITION_M: f32 = 25.0;
/// A detour keeps this far from water, which is far enough to need no bridge.
const WATER_CLEARANCE_M: f32 = APPROACH_M + 3.0;
/// A detour keeps this far from other roads, houses and fields.
const CLEARANCE_M: f32 = 7.0;
/// The maximum difference in ground height between a point's old and new positions.
const MAX_HEIGHT_CHANGE_M: f32 = 4.0;

/// Moves each road that clips a lake, where a detour is possible, and removes the bridge that it no longer needs.
/// `height_at` gives the ground on which the roads were built.
pub fn skirt_lakes(features: &mut Features, height_at: &dyn Fn(Vec2) -> f32) {
    let numbered = features.polylines.lines().enumerate().filter(|(_, (line, _))| line.kind() == Kind::Road);
    let roads: Vec<(usize, Vec<Point>)> =
        numbered.map(|(line_index, (_, points))| (line_index, points.to_vec())).collect();
    for (line_index, mut road) in roads {
        for wet in wet_runs(&features.polylines, &road) {
            let Some((moved, points)) = detour(&features.polylines, &road, wet, height_at) else { continue };
            let is_on_old_road =
                |at: Vec2| segments(&road[moved.clone()]).any(|old| old.nearest(at).at.distance(at) < 0.1);
            features.buildings.retain(|building| building.model() != Model::Bridge || !is_on_old_road(building.at));
            road[moved].copy_from_slice(&points);
            features.polylines.replace(line_index, &road);
        }
    }
}

fn segments(road: &[Point]) -> impl Iterator<Item = Segment> {
    road.windows(2).map(|pair| Segment { from: pair[0], to: pair[1], kind: Kind::Road })
}

/// Whether a road's `segment` comes within `radius_m` of a polyline whose kind satisfies `predicate`.
fn comes_near(polylines: &PolylineIndex, segment: Segment, radius_m: f32, predicate: fn(Kind) -> bool) -> bool {
    const SUBDIVISIONS: u32 = 4;
    let samples = (0..=SUBDIVISIONS).map(|sample| segment.from.mix(segment.to, sample as f32 / SUBDIVISIONS as f32).at);
    polylines.nearest(segment.from.at, radius_m + roads::STEP_M * 2.0, predicate).is_some()
        && samples.into_iter().any(|at| polylines.nearest(at, radius_m, predicate).is_some())
}

/// Returns the range of point indices of each run of segments that has a bridge over or beside a lake.
fn wet_runs(polylines: &PolylineIndex, road: &[Point]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (index, segment) in segments(road).enumerate() {
        if comes_near(polylines, segment, APPROACH_M, |kind| kind == Kind::Shore) {
            match runs.last_mut() {
                Some(run) if run.end > index || polylines.lake_at(segment.from.at).is_some() => run.end = index + 2,
                _ => runs.push(index..index + 2),
            }
        }
    }
    runs
}

/// Finds the smallest sideways offset that takes the `wet` points clear of the water. Returns the range of points that
/// change, and their new values.
fn detour(
    polylines: &PolylineIndex,
    road: &[Point],
    wet: Range<usize>,
    height_at: &dyn Fn(Vec2) -> f32,
) -> Option<(Range<usize>, Vec<Point>)> {
    let side = (road[wet.end - 1].at - road[wet.start].at).try_normalize()?.perp();
    let mut along_m = vec![0.0];
    segments(road).for_each(|step| along_m.push(along_m[along_m.len() - 1] + step.from.at.distance(step.to.at)));
    let outside_m = |index: usize| (along_m[wet.start] - along_m[index]).max(along_m[index] - along_m[wet.end - 1]);

    let attempt = |offset_m: f32, ratio: f32| {
        let transition_m = MIN_TRANSITION_M + ratio * offset_m.abs();
        let first = (0..wet.start).rfind(|index| outside_m(*index) >= transition_m)?;
        let last = (wet.end..road.len()).find(|index| outside_m(*index) >= transition_m)?;
        let old = &road[first..=last];
        let shift = |index: usize| side * offset_m * smoothstep(transition_m, 0.0, outside_m(first + index));
        let new: Vec<Point> =
            old.iter().enumerate().map(|(index, point)| Point { at: point.at + shift(index), ..*point }).collect();
        // The road keeps its heights, so a shorter segment would be steeper. Only nearly flat segments may get shorter.
        let is_no_steeper = segments(old).zip(segments(&new)).all(|(old, new)| {
            let is_level = (old.from.level_m - old.to.level_m).abs() < 0.02 * old.from.at.distance(old.to.at);
            new.from.at.distance(new.to.at) >= old.from.at.distance(old.to.at) * if is_level { 0.5 } else { 1.0 } - 1e-3
        });
        let is_valid = is_no_steeper
            && !segments(&new).any(|step| comes_near(polylines, step, WATER_CLEARANCE_M, Kind::is_water))
            && !segments(old).any(|step| comes_near(polylines, step, APPROACH_M, Kind::is_river))
            && old.iter().chain(&new).all(|point| !is_near_other_feature(polylines, road, point.at))
            && old.iter().zip(&new).all(|(old, new)| {
                polylines.lake_at(new.at).is_none()
                    && (height_at(new.at) - height_at(old.at)).abs() < MAX_HEIGHT_CHANGE_M
            });
        is_valid.then_some((first..last + 1, new))
    };
    let offsets =
        (1..=(MAX_OFFSET_M / STEP_M) as u32).flat_map(|steps| [1.0, -1.0].map(|sign| sign * steps as f32 * STEP_M));
    offsets
        .flat_map(|offset_m| TRANSITION_RATIOS.map(|ratio| (offset_m, ratio)))
        .find_map(|(offset_m, ratio)| attempt(offset_m, ratio))
}

/// Whether another road, a lane, a house or a field lies within the clearance of `at`.
fn is_near_other_feature(polylines: &PolylineIndex, road: &[Point], at: Vec2) -> bool {
    polylines.around(at, CLEARANCE_M).filter(|other| !other.kind.is_water()).any(|other| {
        let nearest = other.nearest(at);
        nearest.at.distance(at) < CLEARANCE_M + nearest.half_width_m
            && !road.windows(2).any(|pair| pair == [other.from, other.to])
    })
}
