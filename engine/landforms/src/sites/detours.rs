//! Leads roads round the tips of lakes. Routes are found on nodes that a small lake can lie between, so a road may clip one, and
//! would get a bridge there beside open ground.

use super::roads::{self, APPROACH_M};
use crate::features::Features;
use crate::model::Model;
use crate::polylines::{Kind, Point, PolylineIndex, Segment};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::smoothstep;

/// A road is moved aside in steps of this much, and no farther than this. Where that is too little, it keeps its bridge.
const STEP_M: f32 = 6.0;
const FARTHEST_M: f32 = 90.0;
/// It swings out and back over one of these lengths for each metre that it is moved, and this much more.
const LEADS: [f32; 2] = [4.0, 2.0];
const SHORTEST_LEAD_M: f32 = 25.0;
/// It keeps this far from water, which is too far for a bridge, and this far from other roads, houses and fields.
const DRY_M: f32 = APPROACH_M + 3.0;
const CLEARANCE_M: f32 = 7.0;
/// Its new ground is within this of its old in height.
const MOST_RISE_M: f32 = 4.0;

/// Moves each road that can be moved, and takes its bridge away. `height_at` is the ground that the roads were laid on.
pub fn skirt_lakes(features: &mut Features, height_at: &dyn Fn(Vec2) -> f32) {
    let numbered = features.polylines.lines().enumerate().filter(|(_, (line, _))| line.kind() == Kind::Road);
    let roads: Vec<(usize, Vec<Point>)> = numbered.map(|(number, (_, points))| (number, points.to_vec())).collect();
    for (number, mut road) in roads {
        for wet in wet_runs(&features.polylines, &road) {
            let Some((moved, points)) = detour(&features.polylines, &road, wet, height_at) else { continue };
            let is_on_old_road =
                |at: Vec2| segments(&road[moved.clone()]).any(|old| old.nearest(at).at.distance(at) < 0.1);
            features.buildings.retain(|building| building.model() != Model::Bridge || !is_on_old_road(building.at));
            road[moved].copy_from_slice(&points);
            features.polylines.replace(number, &road);
        }
    }
}

fn segments(road: &[Point]) -> impl Iterator<Item = Segment> {
    road.windows(2).map(|pair| Segment { from: pair[0], to: pair[1], kind: Kind::Road })
}

/// Whether a segment of a road comes within `reach_m` of a line of a wanted kind.
fn comes_near(polylines: &PolylineIndex, segment: Segment, reach_m: f32, wanted: fn(Kind) -> bool) -> bool {
    const PLACES: u32 = 4;
    let places = (0..=PLACES).map(|place| segment.from.mix(segment.to, place as f32 / PLACES as f32).at);
    polylines.nearest(segment.from.at, reach_m + roads::STEP_M * 2.0, wanted).is_some()
        && places.into_iter().any(|at| polylines.nearest(at, reach_m, wanted).is_some())
}

/// The points of each run of segments that has a bridge over a lake, or beside one.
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

/// The least move that takes the `wet` points clear of the water: which points it changes, and what they become.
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

    let attempt = |aside_m: f32, lead: f32| {
        let lead_m = SHORTEST_LEAD_M + lead * aside_m.abs();
        let first = (0..wet.start).rfind(|index| outside_m(*index) >= lead_m)?;
        let last = (wet.end..road.len()).find(|index| outside_m(*index) >= lead_m)?;
        let old = &road[first..=last];
        let shift = |index: usize| side * aside_m * smoothstep(lead_m, 0.0, outside_m(first + index));
        let new: Vec<Point> =
            old.iter().enumerate().map(|(index, point)| Point { at: point.at + shift(index), ..*point }).collect();
        // The road keeps its levels, so no step may get shorter, and with that steeper.
        let is_no_steeper = segments(old).zip(segments(&new)).all(|(old, new)| {
            let is_level = (old.from.level_m - old.to.level_m).abs() < 0.02 * old.from.at.distance(old.to.at);
            new.from.at.distance(new.to.at) >= old.from.at.distance(old.to.at) * if is_level { 0.5 } else { 1.0 } - 1e-3
        });
        let is_open = is_no_steeper
            && !segments(&new).any(|step| comes_near(polylines, step, DRY_M, Kind::is_water))
            && !segments(old).any(|step| comes_near(polylines, step, APPROACH_M, Kind::is_river))
            && old.iter().chain(&new).all(|point| !meets_other(polylines, road, point.at))
            && old.iter().zip(&new).all(|(old, new)| {
                polylines.lake_at(new.at).is_none() && (height_at(new.at) - height_at(old.at)).abs() < MOST_RISE_M
            });
        is_open.then_some((first..last + 1, new))
    };
    let moves = (1..=(FARTHEST_M / STEP_M) as u32).flat_map(|steps| [1.0, -1.0].map(|way| way * steps as f32 * STEP_M));
    moves.flat_map(|aside_m| LEADS.map(|lead| (aside_m, lead))).find_map(|(aside_m, lead)| attempt(aside_m, lead))
}

/// Whether another road, a lane, a house or a field lies by a place.
fn meets_other(polylines: &PolylineIndex, road: &[Point], at: Vec2) -> bool {
    polylines.around(at, CLEARANCE_M).filter(|other| !other.kind.is_water()).any(|other| {
        let nearest = other.nearest(at);
        nearest.at.distance(at) < CLEARANCE_M + nearest.half_width_m
            && !road.windows(2).any(|pair| pair == [other.from, other.to])
    })
}
