//! Turns routes into roads: smooth, never steeper than the grade, with switchbacks and bridges.

use super::routes::Router;
use crate::features::{Building, Features, PlaceKind};
use crate::model::{BRIDGE_SPAN_M, Model};
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use glam::Vec2;
use thalweg_kernels::math::cut_corners;

pub(super) const HALF_WIDTH_M: f32 = 2.2;
/// Points of a road are no farther apart than this.
pub(super) const STEP_M: f32 = 14.0;
/// A road that comes this close to another joins it.
const JOIN_M: f32 = 14.0;
/// How far a deck, or a road beside water, stays above it.
const CLEARANCE_M: f32 = 1.3;
pub(super) const LOWEST_M: f32 = 1.5;
/// Level ground beside each edge.
pub(super) const VERGE_M: f32 = 1.0;
/// Routes that are tried for one village, each avoiding where the last failed.
pub(super) const ATTEMPTS: usize = 3;
/// A village this near to another's road is not built.
pub(super) const PASSED_BY_M: f32 = 400.0;
/// How far a route's end looks for the road that it was bound for, which smoothing has moved.
const LAST_REACH_M: f32 = 120.0;

/// Switchbacks aim for this share of the grade, which leaves room for rounding their bends.
const WINDING_GRADE: f32 = 0.8;
/// A stretch winds if it is too short by more than this. Less is made up by cut and fill.
const WINDS_FROM_M: f32 = 45.0;
const WIDEST_SWING_M: f32 = 55.0;
/// The length that a bend adds, in swings.
const BEND_LENGTH: f32 = 1.5;
const SMOOTHING_ROUNDS: usize = 3;
/// Points that are nearer than this to the last are dropped.
const SHORTEST_STEP_M: f32 = 3.0;

// Two points of one road may differ in height by a step, by a few times the grade, and beyond the road's own width
// by a bank.
const CROWDING_STEP_M: f32 = 0.3;
const CROWDING_GRADES: f32 = 1.5;
const BANK_SLOPE: f32 = 1.2;
const BANK_FROM_M: f32 = 9.0;
/// How far along the road, and across the land, that is looked for.
const CROWDING_POINTS: usize = 150;
const CROWDING_REACH_M: f32 = 30.0;

/// Keeps rounding from taking a road over its grade.
pub(super) const GRADE_MARGIN: f32 = 0.99;
/// How far a road may dip into its clearance, and how deep it may be cut or how high filled.
const CLEARANCE_SLACK_M: f32 = 0.5;
const MOST_EARTHWORK_M: f32 = 25.0;
/// A bridge begins this far from the water, where the road's bed is no longer built up.
pub(super) const APPROACH_M: f32 = 8.5;
const SPAN_OVERLAP_M: f32 = 0.4;

/// Joins each village to the roads laid before it. Returns the centres of those that are to be built.
pub(super) fn connect(
    nodes: &Nodes,
    height_at: &dyn Fn(Vec2) -> f32,
    features: &mut Features,
    router: &mut Router,
    villages: &[(usize, PlaceKind)],
    grade: f32,
) -> Vec<(Point, PlaceKind)> {
    let mut waiting = villages.to_vec();
    let mut built = Vec::<(Point, PlaceKind)>::new();
    while !waiting.is_empty() {
        let gap = |index: &usize| {
            built.iter().map(|(centre, _)| centre.at.distance(nodes.position(waiting[*index].0)) as u32).min()
        };
        let (node, kind) = waiting.remove((0..waiting.len()).min_by_key(gap).unwrap_or(0));
        let mut centre = Point {
            at: nodes.position(node),
            level_m: nodes.heights[node],
            half_width_m: HALF_WIDTH_M,
            plain_m: VERGE_M,
        };
        if features.polylines.nearest(centre.at, PASSED_BY_M, |kind| kind == Kind::Road).is_some() {
            continue;
        }
        for _ in 0..if built.is_empty() { 0 } else { ATTEMPTS } {
            let Some(path) = router.route(nodes, node) else { break };
            let end = nodes.position(path[path.len() - 1]);
            let village = built.iter().map(|(centre, _)| *centre).find(|centre| centre.at == end);
            let line = wind(nodes, &path, grade);
            match survey(height_at, &features.polylines, line, village, grade) {
                Ok(road) => {
                    router.serve(&path);
                    centre = road[0];
                    bridge(features, &road);
                    features.polylines.add(Kind::Road, 0, &road);
                    break;
                }
                Err(trouble) => {
                    router.avoid(nodes, &path, trouble);
                }
            }
        }
        router.served[node] = true;
        built.push((centre, kind));
    }
    built
}

/// The line through `path`'s nodes, winding where a stretch is too steep to take straight.
pub(super) fn wind(nodes: &Nodes, path: &[usize], grade: f32) -> Vec<Vec2> {
    let mut line = vec![nodes.position(path[0])];
    let mut side = 1.0;
    for pair in path.windows(2) {
        let from = nodes.position(pair[0]);
        let to = nodes.position(pair[1]);
        let spare_m =
            (nodes.heights[pair[1]] - nodes.heights[pair[0]]).abs() / (WINDING_GRADE * grade) - from.distance(to);
        if spare_m > WINDS_FROM_M {
            let bends = (spare_m / (BEND_LENGTH * WIDEST_SWING_M)).ceil();
            let swing = (to - from).normalize().perp() * spare_m / (BEND_LENGTH * bends);
            let along = |leg: f32| from + (to - from) * ((leg + 0.5) / (bends + 1.0));
            for leg in (0..bends as u32).map(|leg| leg as f32) {
                line.extend([along(leg) + swing * side, along(leg + 1.0) + swing * side]);
                side = -side;
            }
        }
        line.push(to);
    }
    let line = (0..SMOOTHING_ROUNDS).fold(line, |line, _| cut_corners(&line, false, |a, b, share| a + (b - a) * share));
    let mut even = vec![line[0]];
    for &to in &line[1..] {
        let from = even[even.len() - 1];
        let steps = if from.distance(to) < SHORTEST_STEP_M { 0.0 } else { (from.distance(to) / STEP_M).ceil() };
        even.extend((1..=steps as u32).map(|step| from + (to - from) * (step as f32 / steps)));
    }
    even
}

/// The road along `line` to the first road that it meets, or else to `village`; or the place where it cannot be built.
pub(super) fn survey(
    height_at: &dyn Fn(Vec2) -> f32,
    polylines: &PolylineIndex,
    line: Vec<Vec2>,
    village: Option<Point>,
    grade: f32,
) -> Result<Vec<Point>, Vec2> {
    let point = |at| Point { at, level_m: height_at(at), half_width_m: HALF_WIDTH_M, plain_m: VERGE_M };
    let mut road: Vec<Point> = line.into_iter().map(point).collect();
    let junction = |at: Vec2, reach_m: f32| {
        let segments = polylines.around(at, reach_m).filter(|segment| segment.kind == Kind::Road);
        let ends = segments.flat_map(|segment| [segment.from, segment.to]).filter(|end| end.at.distance(at) < reach_m);
        ends.min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
    };
    let last = road.len() - 1;
    let end = road[road.len() - 1].at;
    let met = road.iter().enumerate().find_map(|(index, point)| Some((index, junction(point.at, JOIN_M)?)));
    let (index, junction) =
        met.or(village.or_else(|| junction(end, LAST_REACH_M)).map(|junction| (last, junction))).ok_or(end)?;
    road.truncate(index.max(1));
    let from = road[road.len() - 1];
    let steps = (from.at.distance(junction.at) / STEP_M).ceil();
    road.extend((1..steps as u32).map(|step| from.mix(junction, step as f32 / steps)).chain([junction]));
    level(polylines, &mut road, grade)?;
    // Where two bends crowd each other at different heights, the bank between would bury one.
    for (index, point) in road.iter().enumerate() {
        let crowds = |other: &Point| {
            let gap_m = other.at.distance(point.at);
            let bank_m = BANK_SLOPE * (gap_m - BANK_FROM_M).max(0.0);
            (other.level_m - point.level_m).abs() > CROWDING_STEP_M + CROWDING_GRADES * grade * gap_m + bank_m
        };
        let is_near = |other: &&Point| other.at.distance_squared(point.at) < CROWDING_REACH_M * CROWDING_REACH_M;
        if road[index..].iter().take(CROWDING_POINTS).filter(is_near).any(crowds) {
            return Err(point.at);
        }
    }
    Ok(road)
}

/// The lowest line at or above `heights` that is nowhere steeper than `grade`.
fn drape(road: &[Point], mut heights: Vec<f32>, grade: f32) -> Vec<f32> {
    let fall = |index: usize| grade * road[index].at.distance(road[index - 1].at);
    (1..road.len()).for_each(|index| heights[index] = heights[index].max(heights[index - 1] - fall(index)));
    (1..road.len()).rev().for_each(|index| heights[index - 1] = heights[index - 1].max(heights[index] - fall(index)));
    heights
}

/// Balances cut against fill within the grade, clear of any water, and keeps the last point's level.
pub(super) fn level(polylines: &PolylineIndex, road: &mut [Point], grade: f32) -> Result<(), Vec2> {
    let last = road.len() - 1;
    let grade = grade * GRADE_MARGIN;
    let smoothed = |index: usize| {
        let near = &road[index.saturating_sub(2)..=(index + 2).min(last)];
        near.iter().map(|point| point.level_m).sum::<f32>() / near.len() as f32
    };
    let fill = drape(road, (0..=last).map(smoothed).collect(), grade);
    let cut = drape(road, (0..=last).map(|index| -smoothed(index)).collect(), grade);
    let water = |point: &Point| polylines.nearest(point.at, STEP_M, Kind::is_water);
    let dry = |point: &Point| water(point).map_or(LOWEST_M, |(water, _)| (water.level_m + CLEARANCE_M).max(LOWEST_M));
    let lowest = drape(road, road.iter().map(dry).collect(), grade);
    let end_m = road[last].level_m;
    let mut leeway_m = 0.0;
    for index in (0..last).rev() {
        leeway_m += grade * road[index].at.distance(road[index + 1].at);
        let level_m = (0.5 * (fill[index] - cut[index])).max(lowest[index]).clamp(end_m - leeway_m, end_m + leeway_m);
        if level_m < lowest[index] - CLEARANCE_SLACK_M || (level_m - road[index].level_m).abs() > MOST_EARTHWORK_M {
            return Err(road[index].at);
        }
        road[index].level_m = level_m;
    }
    Ok(())
}

/// Lays spans wherever the road is over or hard by water, where its bed is not built up.
pub(super) fn bridge(features: &mut Features, road: &[Point]) {
    for pair in road.windows(2) {
        let from = pair[0];
        let to = pair[1];
        let length_m = from.at.distance(to.at).max(0.01);
        let spans = (length_m / (BRIDGE_SPAN_M - SPAN_OVERLAP_M)).ceil();
        let near_water = |at: Vec2, reach_m: f32| features.polylines.nearest(at, reach_m, Kind::is_water).is_some();
        if near_water(from.at, length_m + APPROACH_M) {
            let middles = (0..spans as u32).map(|span| from.mix(to, (span as f32 + 0.5) / spans));
            let span = |middle| {
                let mut span = Building::new(Model::Bridge, middle, (to.at - from.at) / length_m);
                span.rise = (to.level_m - from.level_m) / length_m;
                span
            };
            features.buildings.extend(middles.filter(|middle| near_water(middle.at, APPROACH_M)).map(span));
        }
    }
}
