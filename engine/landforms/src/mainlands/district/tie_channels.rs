//! Adds tie channels. A stream that runs into an oxbow lake continues from the oxbow to the trunk river through one, as
//! in nature.

use super::waters::{FIRST_OXBOW_GROUP, FOREIGN_GROUP};
use crate::polylines::{Kind, Point, Polyline, PolylineIndex};
use glam::Vec2;
use std::f32::consts::{PI, TAU};

/// The max length of a channel. No oxbow lies farther from its river.
const MAX_LENGTH_M: f32 = 1500.0;
/// The distance between a channel's points.
const STEP_M: f32 = 12.0;
/// The amplitude and the wavelength of a channel's bends.
const AMPLITUDE_M: f32 = 14.0;
const WAVELENGTH_M: f32 = 170.0;
/// A channel begins this far inside the oxbow's shoreline.
const INSIDE_SHORE_M: f32 = 3.0;
/// A channel stays this far from roads, houses and other water.
const CLEARANCE_M: f32 = 12.0;
/// This many points at each end of a channel need no clearance from water.
const END_POINTS: usize = 3;

/// Adds a tie channel for each oxbow in which one of the district's streams ends.
pub fn add(polylines: &mut PolylineIndex) {
    let mouths: Vec<Point> = polylines
        .lines()
        .filter(|(line, _)| line.kind() == Kind::RiverToLake && line.group < FOREIGN_GROUP)
        .filter_map(|(_, points)| points.last().copied())
        .collect();
    let oxbows: Vec<Polyline> = polylines
        .lakes()
        .map(|rings| rings[0])
        .filter(|ring| ring.group % FOREIGN_GROUP >= FIRST_OXBOW_GROUP)
        .collect();
    for oxbow in oxbows {
        let level_m = polylines.points_of(&oxbow)[0].level_m;
        let feeds = |mouth: &&Point| {
            mouth.level_m == level_m && mouth.at.cmpge(oxbow.low).all() && mouth.at.cmple(oxbow.high).all()
        };
        let half_width_m = mouths.iter().filter(feeds).map(|mouth| mouth.half_width_m).reduce(f32::max);
        if let Some(points) = half_width_m.and_then(|half_width_m| shortest(polylines, &oxbow, half_width_m)) {
            polylines.add(Kind::TieChannel, 0, &points);
        }
    }
}

/// Returns the shortest channel from the oxbow to a trunk that runs downhill and crosses nothing.
fn shortest(polylines: &PolylineIndex, oxbow: &Polyline, half_width_m: f32) -> Option<Vec<Point>> {
    let shore = polylines.points_of(oxbow);
    let level_m = shore[0].level_m;
    let trunk = polylines.within(oxbow.low - MAX_LENGTH_M, oxbow.high + MAX_LENGTH_M, |kind| kind == Kind::Reach);
    let ends: Vec<Point> = trunk.map(|segment| segment.to).filter(|end| end.level_m <= level_m).collect();
    let mut candidates: Vec<(Vec2, Point)> =
        shore.iter().flat_map(|from| ends.iter().map(|end| (from.at, *end))).collect();
    let length_m = |(from, end): &(Vec2, Point)| from.distance(end.at);
    candidates.retain(|candidate| length_m(candidate) < MAX_LENGTH_M);
    candidates.sort_by(|a, b| length_m(a).total_cmp(&length_m(b)));
    candidates.into_iter().find_map(|(from, end)| {
        let at = from - (end.at - from).normalize_or_zero() * INSIDE_SHORE_M;
        let points = (polylines.lake_at(at) == Some(level_m))
            .then(|| channel(Point::new(at, level_m, half_width_m, 0.0), end))?;
        is_clear(polylines, &points, end).then_some(points)
    })
}

fn channel(from: Point, end: Point) -> Vec<Point> {
    let length_m = from.at.distance(end.at);
    let steps = (length_m / STEP_M).ceil();
    let side = (end.at - from.at).normalize_or_zero().perp();
    // The water level is constant as far as the oxbow's shore, and again from the trunk's bank on.
    let falling_m = (length_m - end.half_width_m - 2.0 * STEP_M).max(STEP_M);
    let point = |step: u32| {
        let along = step as f32 / steps;
        let lateral_m = AMPLITUDE_M * libm::sinf(PI * along) * libm::sinf(TAU * along * length_m / WAVELENGTH_M);
        let fall_fraction = ((along * length_m - STEP_M) / falling_m).clamp(0.0, 1.0);
        let level_m = (from.level_m - fall_fraction * (from.level_m - end.level_m)).max(end.level_m);
        Point { at: from.at + (end.at - from.at) * along + side * lateral_m, level_m, ..from }
    };
    (0..steps as u32).map(point).chain([Point { at: end.at, level_m: end.level_m, ..from }]).collect()
}

fn is_clear(polylines: &PolylineIndex, points: &[Point], end: Point) -> bool {
    points.iter().enumerate().all(|(index, point)| {
        let is_at_an_end =
            index < END_POINTS || point.at.distance(end.at) < end.half_width_m + END_POINTS as f32 * STEP_M;
        let is_obstacle = |kind: Kind| !(kind.is_water() && is_at_an_end);
        polylines.nearest(point.at, CLEARANCE_M + point.half_width_m, is_obstacle).is_none()
    })
}
