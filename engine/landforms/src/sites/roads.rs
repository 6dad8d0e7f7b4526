//! Turns routes into smooth roads that never exceed the maximum grade, with switchbacks and bridges.

use super::routes::Router;
use crate::features::{Building, Features, PlaceKind};
use crate::model::{BRIDGE_SPAN_M, Model};
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use glam::Vec2;
use thalweg_kernels::math::cut_corners;

pub(super) const HALF_WIDTH_M: f32 = 2.2;
/// The maximum distance between consecutive points of a road.
pub(super) const STEP_M: f32 = 14.0;
/// A road that comes this close to another joins it.
pub(super) const JOIN_M: f32 = 14.0;
/// The height of a bridge's deck, or of a road beside water, above the water level.
const CLEARANCE_M: f32 = 1.3;
pub(super) const MIN_HEIGHT_M: f32 = 1.5;
/// The width of the flat ground beside each edge of a road.
pub(super) const VERGE_M: f32 = 1.0;
/// The number of routes that are tried for one village. Each route avoids the position where the previous one failed.
pub(super) const MAX_ATTEMPTS: usize = 3;
/// A village this near to an existing road is not built.
pub(super) const MIN_ROAD_DISTANCE_M: f32 = 400.0;
/// How far the end of a route searches for its target road, which smoothing has moved away from the nodes.
const FALLBACK_JOIN_M: f32 = 120.0;

/// Switchbacks aim for this fraction of the maximum grade, which leaves room for rounding their bends.
const SWITCHBACK_GRADE: f32 = 0.8;
/// A segment gets switchbacks if it is too short for its climb by more than this length. A smaller shortfall is made up
/// by cut and fill.
const SWITCHBACK_THRESHOLD_M: f32 = 45.0;
const MAX_BEND_OFFSET_M: f32 = 55.0;
/// The length that one bend adds to a road, as a multiple of the bend's sideways offset.
const BEND_LENGTH: f32 = 1.5;
const SMOOTHING_ITERATIONS: usize = 3;
/// A point that is nearer than this to the previous point is dropped.
const MIN_STEP_M: f32 = 3.0;

// The allowed difference in height between two points of one road is the sum of a constant step, a multiple of the
// grade over their distance, and the rise of a bank over any distance beyond the road's own width.
const CROWDING_STEP_M: f32 = 0.3;
const CROWDING_GRADES: f32 = 1.5;
const BANK_SLOPE: f32 = 1.2;
const BANK_FROM_M: f32 = 9.0;
/// The test for crowded bends compares each point with this many following points, within [`CROWDING_RADIUS_M`].
const CROWDING_POINTS: usize = 150;
const CROWDING_RADIUS_M: f32 = 30.0;

/// A factor on the grade, which keeps rounding errors from taking a road over its maximum grade.
pub(super) const GRADE_MARGIN: f32 = 0.99;
/// How far a road may dip into its clearance above water.
const CLEARANCE_SLACK_M: f32 = 0.5;
/// The maximum depth of a cutting, and the maximum height of an embankment.
const MAX_EARTHWORK_M: f32 = 25.0;
/// A road may be lowered this far below its fitted height, to come down to a bridge or a junction.
const MAX_DIP_M: f32 = 6.0;
/// A bridge begins this far from the water, where the road's embankment ends.
pub(super) const APPROACH_M: f32 = 8.5;
const SPAN_OVERLAP_M: f32 = 0.4;

/// Joins each village to the roads built before it. Returns the centres of the villages that are to be built.
pub(super) fn connect(
    nodes: &Nodes,
    height_at: &dyn Fn(Vec2) -> f32,
    features: &mut Features,
    router: &mut Router,
    villages: &[(usize, PlaceKind)],
    grade: f32,
) -> Vec<(Point, PlaceKind)> {
    let mut pending = villages.to_vec();
    let mut built = Vec::<(Point, PlaceKind)>::new();
    while !pending.is_empty() {
        let distance_to_network = |index: &usize| {
            built.iter().map(|(centre, _)| centre.at.distance(nodes.position(pending[*index].0)) as u32).min()
        };
        let (node, kind) = pending.remove((0..pending.len()).min_by_key(distance_to_network).unwrap_or(0));
        let mut centre = Point::new(nodes.position(node), nodes.heights[node], HALF_WIDTH_M, VERGE_M);
        if features.polylines.nearest(centre.at, MIN_ROAD_DISTANCE_M, |kind| kind == Kind::Road).is_some() {
            continue;
        }
        for _ in 0..if built.is_empty() { 0 } else { MAX_ATTEMPTS } {
            let Some(path) = router.route(nodes, node) else { break };
            let end = nodes.position(path[path.len() - 1]);
            let village = built.iter().map(|(centre, _)| *centre).find(|centre| centre.at == end);
            let line = path_to_polyline(nodes, &path, grade);
            match fit_road(height_at, &features.polylines, line, village, grade) {
                Ok(road) => {
                    router.mark_connected(&path);
                    centre = road[0];
                    add_bridges(features, &road);
                    features.polylines.add(Kind::Road, 0, &road);
                    break;
                }
                Err(failed_at) => {
                    router.avoid(nodes, &path, failed_at);
                }
            }
        }
        router.is_connected[node] = true;
        built.push((centre, kind));
    }
    built
}

/// Returns a smooth, resampled polyline through the nodes of `path`, with switchbacks wherever a segment is too steep
/// to climb directly.
pub(super) fn path_to_polyline(nodes: &Nodes, path: &[usize], grade: f32) -> Vec<Vec2> {
    let waypoints: Vec<_> = path.iter().map(|node| (nodes.position(*node), nodes.heights[*node])).collect();
    waypoints_to_polyline(&waypoints, grade)
}

/// Does the same as [`path_to_polyline`], for positions with their heights.
pub(super) fn waypoints_to_polyline(waypoints: &[(Vec2, f32)], grade: f32) -> Vec<Vec2> {
    let mut line = vec![waypoints[0].0];
    let mut side = 1.0;
    for pair in waypoints.windows(2) {
        let [(from, from_m), (to, to_m)] = [pair[0], pair[1]];
        let missing_m = (to_m - from_m).abs() / (SWITCHBACK_GRADE * grade) - from.distance(to);
        if missing_m > SWITCHBACK_THRESHOLD_M {
            let bends = (missing_m / (BEND_LENGTH * MAX_BEND_OFFSET_M)).ceil();
            let bend_offset = (to - from).normalize().perp() * missing_m / (BEND_LENGTH * bends);
            let along = |leg: f32| from + (to - from) * ((leg + 0.5) / (bends + 1.0));
            for leg in (0..bends as u32).map(|leg| leg as f32) {
                line.extend([along(leg) + bend_offset * side, along(leg + 1.0) + bend_offset * side]);
                side = -side;
            }
        }
        line.push(to);
    }
    let line = (0..SMOOTHING_ITERATIONS)
        .fold(line, |line, _| cut_corners(&line, false, |a, b, fraction| a + (b - a) * fraction));
    let mut resampled = vec![line[0]];
    for &to in &line[1..] {
        let from = resampled[resampled.len() - 1];
        let steps = if from.distance(to) < MIN_STEP_M { 0.0 } else { (from.distance(to) / STEP_M).ceil() };
        resampled.extend((1..=steps as u32).map(|step| from + (to - from) * (step as f32 / steps)));
    }
    resampled
}

/// Fits a road to the ground along `line`. The road ends at the first existing road that it meets, or else at
/// `village`. The error is the position where the road cannot be built.
pub(super) fn fit_road(
    height_at: &dyn Fn(Vec2) -> f32,
    polylines: &PolylineIndex,
    line: Vec<Vec2>,
    village: Option<Point>,
    grade: f32,
) -> Result<Vec<Point>, Vec2> {
    let point = |at| Point::new(at, height_at(at), HALF_WIDTH_M, VERGE_M);
    let mut road: Vec<Point> = line.into_iter().map(point).collect();
    let junction = |at: Vec2, radius_m: f32| junction(polylines, at, radius_m);
    let last = road.len() - 1;
    let end = road[road.len() - 1].at;
    let met = road.iter().enumerate().find_map(|(index, point)| Some((index, junction(point.at, JOIN_M)?)));
    let (index, junction) =
        met.or(village.or_else(|| junction(end, FALLBACK_JOIN_M)).map(|junction| (last, junction))).ok_or(end)?;
    road.truncate(index.max(1));
    let from = road[road.len() - 1];
    let steps = (from.at.distance(junction.at) / STEP_M).ceil();
    road.extend((1..steps as u32).map(|step| from.mix(junction, step as f32 / steps)).chain([junction]));
    assign_levels(polylines, &mut road, grade)?;
    check_crowding(&road, grade)?;
    Ok(road)
}

/// Returns the nearest point of a road within `radius_m` of `at`.
pub(super) fn junction(polylines: &PolylineIndex, at: Vec2, radius_m: f32) -> Option<Point> {
    let segments = polylines.around(at, radius_m).filter(|segment| segment.kind == Kind::Road);
    let ends = segments.flat_map(|segment| [segment.from, segment.to]).filter(|end| end.at.distance(at) < radius_m);
    ends.min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
}

/// The lowest height of a road at `at` that is clear of any water.
pub(super) fn dry_level_m(polylines: &PolylineIndex, at: Vec2) -> f32 {
    let water = polylines.nearest(at, STEP_M, Kind::is_water);
    water.map_or(MIN_HEIGHT_M, |(water, _)| (water.level_m + CLEARANCE_M).max(MIN_HEIGHT_M))
}

/// Fails where two bends lie close together at different heights, since the bank between them would bury the lower one.
pub(super) fn check_crowding(road: &[Point], grade: f32) -> Result<(), Vec2> {
    for (index, point) in road.iter().enumerate() {
        let crowds = |other: &Point| {
            let gap_m = other.at.distance(point.at);
            let bank_m = BANK_SLOPE * (gap_m - BANK_FROM_M).max(0.0);
            (other.level_m - point.level_m).abs() > CROWDING_STEP_M + CROWDING_GRADES * grade * gap_m + bank_m
        };
        let is_near = |other: &&Point| other.at.distance_squared(point.at) < CROWDING_RADIUS_M * CROWDING_RADIUS_M;
        if road[index..].iter().take(CROWDING_POINTS).filter(is_near).any(crowds) {
            return Err(point.at);
        }
    }
    Ok(())
}

/// Returns the lowest height profile that is at or above `heights`, and is nowhere steeper than `grade`.
fn upper_envelope(road: &[Point], mut heights: Vec<f32>, grade: f32) -> Vec<f32> {
    let max_drop = |index: usize| grade * road[index].at.distance(road[index - 1].at);
    (1..road.len()).for_each(|index| heights[index] = heights[index].max(heights[index - 1] - max_drop(index)));
    (1..road.len())
        .rev()
        .for_each(|index| heights[index - 1] = heights[index - 1].max(heights[index] - max_drop(index)));
    heights
}

/// Sets the heights of the road's points. It balances cut against fill within `grade`, stays above any water, and keeps
/// the last point's height. The error is the position where that is impossible.
pub(super) fn assign_levels(polylines: &PolylineIndex, road: &mut [Point], grade: f32) -> Result<(), Vec2> {
    let last = road.len() - 1;
    let grade = grade * GRADE_MARGIN;
    let smoothed = |index: usize| {
        let near = &road[index.saturating_sub(2)..=(index + 2).min(last)];
        near.iter().map(|point| point.level_m).sum::<f32>() / near.len() as f32
    };
    let fill = upper_envelope(road, (0..=last).map(smoothed).collect(), grade);
    let cut = upper_envelope(road, (0..=last).map(|index| -smoothed(index)).collect(), grade);
    let dry = |point: &Point| dry_level_m(polylines, point.at);
    let lowest = upper_envelope(road, road.iter().map(dry).collect(), grade);
    let end_m = road[last].level_m;
    let mut max_offset_m = 0.0;
    for index in (0..last).rev() {
        max_offset_m += grade * road[index].at.distance(road[index + 1].at);
        let level_m =
            (0.5 * (fill[index] - cut[index])).max(lowest[index]).clamp(end_m - max_offset_m, end_m + max_offset_m);
        if level_m < lowest[index] - CLEARANCE_SLACK_M || (level_m - road[index].level_m).abs() > MAX_EARTHWORK_M {
            return Err(road[index].at);
        }
        road[index].level_m = level_m;
    }
    Ok(())
}

/// Adds bridge spans wherever the road is over or very near water, where it has no embankment.
pub(super) fn add_bridges(features: &mut Features, road: &[Point]) {
    for pair in road.windows(2) {
        let from = pair[0];
        let to = pair[1];
        let length_m = from.at.distance(to.at).max(0.01);
        let spans = (length_m / (BRIDGE_SPAN_M - SPAN_OVERLAP_M)).ceil();
        let near_water = |at: Vec2, radius_m: f32| features.polylines.nearest(at, radius_m, Kind::is_water).is_some();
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

/// Returns the road with its first point at `level_m`, and the following points adjusted to stay within `grade`. The
/// error is the position where that is impossible.
pub(super) fn pin_first_point(mut road: Vec<Point>, level_m: f32, grade: f32) -> Result<Vec<Point>, Vec2> {
    let last = road.len() - 1;
    let mut max_offset_m = 0.0;
    for index in 0..=last {
        max_offset_m += GRADE_MARGIN * grade * road[index].at.distance(road[index.saturating_sub(1)].at);
        let clamped_m = road[index].level_m.clamp(level_m - max_offset_m, level_m + max_offset_m);
        if (index == last && clamped_m != road[last].level_m) || road[index].level_m - clamped_m > MAX_DIP_M {
            return Err(road[index].at);
        }
        road[index].level_m = clamped_m;
    }
    Ok(road)
}
