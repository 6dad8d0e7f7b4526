//! Turns routes into roads: smooth, never steeper than the grade, with switchbacks and bridges.

use super::routes::Router;
use super::{Building, PlaceKind};
use crate::terrain::continent::Continent;
use crate::terrain::continent::nodes::Nodes;
use crate::terrain::courses::{Kind, Point};
use crate::terrain::math::cut_corners;
use crate::terrain::scatter::{BRIDGE_SPAN_M, Model};
use glam::Vec2;

const HALF_WIDTH_M: f32 = 2.2;
/// Points of a road are no farther apart than this.
const STEP_M: f32 = 14.0;
/// A road that comes this close to another joins it.
const JOIN_M: f32 = 14.0;
/// How far a deck, or a road beside water, stays above it.
const CLEARANCE_M: f32 = 1.3;
pub(super) const LOWEST_M: f32 = 1.5;
const ATTEMPTS: usize = 3;

/// Joins each village to the roads laid before it. Returns the centres of those that are to be built.
pub(super) fn connect(
    continent: &mut Continent,
    router: &mut Router,
    villages: &[(usize, PlaceKind)],
    grade: f32,
) -> Vec<(Point, PlaceKind)> {
    let mut waiting = villages.to_vec();
    let mut built = Vec::<(Point, PlaceKind)>::new();
    while !waiting.is_empty() {
        let nodes = &continent.nodes;
        let gap = |index: &usize| {
            built.iter().map(|(centre, _)| centre.at.distance(nodes.position(waiting[*index].0)) as u32).min()
        };
        let (node, kind) = waiting.remove((0..waiting.len()).min_by_key(gap).unwrap_or(0));
        let mut centre =
            Point { at: nodes.position(node), level_m: nodes.heights[node], half_width_m: HALF_WIDTH_M, plain_m: 1.0 };
        if continent.courses.nearest(centre.at, 400.0, |kind| kind == Kind::Road).is_some() {
            continue;
        }
        for _ in 0..if built.is_empty() { 0 } else { ATTEMPTS } {
            let Some(path) = router.route(&continent.nodes, node) else { break };
            let end = continent.nodes.position(path[path.len() - 1]);
            let village = built.iter().map(|(centre, _)| *centre).find(|centre| centre.at == end);
            match survey(continent, &path, village, grade) {
                Ok(road) => {
                    path.iter().for_each(|node| router.served[*node] = router.is_clear(*node));
                    centre = road[0];
                    bridge(continent, &road);
                    continent.courses.add(Kind::Road, 0, &road);
                    break;
                }
                Err(trouble) => {
                    let gap = |node: &&usize| continent.nodes.position(**node).distance(trouble) as u32;
                    path[1..path.len() - 1].iter().min_by_key(gap).into_iter().for_each(|node| router.close(*node));
                }
            }
        }
        router.served[node] = true;
        built.push((centre, kind));
    }
    built
}

/// The line through `path`'s nodes, winding where a stretch is too steep to take straight.
fn wind(nodes: &Nodes, path: &[usize], grade: f32) -> Vec<Vec2> {
    const WIDEST_SWING_M: f32 = 55.0;
    let mut line = vec![nodes.position(path[0])];
    let mut side = 1.0;
    for pair in path.windows(2) {
        let from = nodes.position(pair[0]);
        let to = nodes.position(pair[1]);
        let spare_m = (nodes.heights[pair[1]] - nodes.heights[pair[0]]).abs() / (0.8 * grade) - from.distance(to);
        if spare_m > 45.0 {
            let bends = (spare_m / (1.5 * WIDEST_SWING_M)).ceil();
            let swing = (to - from).normalize().perp() * spare_m / (1.5 * bends);
            let along = |leg: f32| from + (to - from) * ((leg + 0.5) / (bends + 1.0));
            for leg in (0..bends as u32).map(|leg| leg as f32) {
                line.extend([along(leg) + swing * side, along(leg + 1.0) + swing * side]);
                side = -side;
            }
        }
        line.push(to);
    }
    let line = (0..3).fold(line, |line, _| cut_corners(&line, false, |a, b, share| a + (b - a) * share));
    let mut even = vec![line[0]];
    for &to in &line[1..] {
        let from = even[even.len() - 1];
        let steps = if from.distance(to) < 3.0 { 0.0 } else { (from.distance(to) / STEP_M).ceil() };
        even.extend((1..=steps as u32).map(|step| from + (to - from) * (step as f32 / steps)));
    }
    even
}

/// The road along `path`, or the place where it cannot be built.
fn survey(continent: &Continent, path: &[usize], village: Option<Point>, grade: f32) -> Result<Vec<Point>, Vec2> {
    let point = |at| Point { at, level_m: continent.nodes.height_at(at), half_width_m: HALF_WIDTH_M, plain_m: 1.0 };
    let mut road: Vec<Point> = wind(&continent.nodes, path, grade).into_iter().map(point).collect();
    let junction = |at: Vec2, reach_m: f32| {
        let segments = continent.courses.around(at, reach_m).filter(|segment| segment.kind == Kind::Road);
        let ends = segments.flat_map(|segment| [segment.from, segment.to]).filter(|end| end.at.distance(at) < reach_m);
        ends.min_by(|a, b| a.at.distance(at).total_cmp(&b.at.distance(at)))
    };
    let last = road.len() - 1;
    let end = road[road.len() - 1].at;
    let met = road.iter().enumerate().find_map(|(index, point)| Some((index, junction(point.at, JOIN_M)?)));
    let (index, junction) =
        met.or(village.or_else(|| junction(end, 120.0)).map(|junction| (last, junction))).ok_or(end)?;
    road.truncate(index.max(1));
    let from = road[road.len() - 1];
    let steps = (from.at.distance(junction.at) / STEP_M).ceil();
    road.extend((1..steps as u32).map(|step| from.mix(junction, step as f32 / steps)).chain([junction]));
    level(continent, &mut road, grade)?;
    // Where two bends crowd each other at different heights, the bank between would bury one.
    for (index, point) in road.iter().enumerate() {
        let crowds = |other: &Point| {
            let gap_m = other.at.distance(point.at);
            (other.level_m - point.level_m).abs() > 0.3 + 1.5 * grade * gap_m + 1.2 * (gap_m - 9.0).max(0.0)
        };
        let near = road[index..].iter().take(150).filter(|other| other.at.distance_squared(point.at) < 30.0 * 30.0);
        if near.into_iter().any(crowds) {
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
pub(super) fn level(continent: &Continent, road: &mut [Point], grade: f32) -> Result<(), Vec2> {
    let last = road.len() - 1;
    let grade = grade * 0.99;
    let smoothed = |index: usize| {
        let near = &road[index.saturating_sub(2)..=(index + 2).min(last)];
        near.iter().map(|point| point.level_m).sum::<f32>() / near.len() as f32
    };
    let fill = drape(road, (0..=last).map(smoothed).collect(), grade);
    let cut = drape(road, (0..=last).map(|index| -smoothed(index)).collect(), grade);
    let water = |point: &Point| continent.courses.nearest(point.at, STEP_M, Kind::is_water);
    let dry = |point: &Point| water(point).map_or(LOWEST_M, |(water, _)| (water.level_m + CLEARANCE_M).max(LOWEST_M));
    let lowest = drape(road, road.iter().map(dry).collect(), grade);
    let end_m = road[last].level_m;
    let mut leeway_m = 0.0;
    for index in (0..last).rev() {
        leeway_m += grade * road[index].at.distance(road[index + 1].at);
        let level_m = (0.5 * (fill[index] - cut[index])).max(lowest[index]).clamp(end_m - leeway_m, end_m + leeway_m);
        if level_m < lowest[index] - 0.5 || (level_m - road[index].level_m).abs() > 25.0 {
            return Err(road[index].at);
        }
        road[index].level_m = level_m;
    }
    Ok(())
}

/// Lays spans wherever the road is over or hard by water, where its bed is not built up.
fn bridge(continent: &mut Continent, road: &[Point]) {
    const APPROACH_M: f32 = 8.5;
    for pair in road.windows(2) {
        let from = pair[0];
        let to = pair[1];
        let length_m = from.at.distance(to.at).max(0.01);
        let spans = (length_m / (BRIDGE_SPAN_M - 0.4)).ceil();
        let near_water = |at: Vec2, reach_m: f32| continent.courses.nearest(at, reach_m, Kind::is_water).is_some();
        if near_water(from.at, length_m + APPROACH_M) {
            let middles = (0..spans as u32).map(|span| from.mix(to, (span as f32 + 0.5) / spans));
            let span = |middle| Building {
                rise: (to.level_m - from.level_m) / length_m,
                ..Building::new(Model::Bridge, middle, (to.at - from.at) / length_m)
            };
            continent.sites.buildings.extend(middles.filter(|middle| near_water(middle.at, APPROACH_M)).map(span));
        }
    }
}
