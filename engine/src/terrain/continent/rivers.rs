//! Rivers: the large streams of the drainage as smooth lines whose water never rises.
//!
//! Rivers are laid from the sea upward. Each ends where it first meets water that is already there, so
//! meanders cannot cross, and takes that water's level at its mouth.

use super::drainage::Drainage;
use super::lakes::Lakes;
use super::nodes::Nodes;
use crate::terrain::courses::{Courses, Kind, Point};
use crate::terrain::hash::Dice;
use crate::terrain::land::Land;
use crate::terrain::math::{cut_corners, lerp, smoothstep};

/// Nodes for which a river follows the drainage past its junction, in search of the winding main stream.
const OVERRUN: usize = 10;
/// A river that comes this close to another's edge joins it.
const CAPTURE_M: f32 = 16.0;

pub(super) fn trace(
    land: &Land,
    mut dice: Dice,
    nodes: &Nodes,
    drainage: &Drainage,
    lakes: &Lakes,
    courses: &mut Courses,
) {
    let spec = &land.spec().continents;
    for path in paths(drainage, lakes, spec.river_km2) {
        let source_lake = lakes.flooded[path[0]].then(|| drainage.filled[path[0]]);
        let mut lay = |path: &[usize]| {
            let mut points = follow(nodes, drainage, path);
            points = (0..3).fold(points, |points, _| cut_corners(&points, false, Point::mix));
            meander(&mut points, spec.meander, &mut dice);
            find_mouth(&mut points, source_lake, courses).map(|kind| (kind, points))
        };
        // The main stream may have run into other water higher up. Then this river takes over its valley.
        let prolonged = || {
            let below = |node: &usize| Some(drainage.receiver(*node)).filter(|below| nodes.heights[*below] >= 0.0);
            let valley = std::iter::successors(below(&path[path.len() - 1]), below);
            path.iter().copied().chain(valley).collect::<Vec<_>>()
        };
        if let Some((kind, points)) = lay(&path).or_else(|| lay(&prolonged())) {
            courses.add(kind, 0, &with_falls(&points, &mut dice));
        }
    }
}

/// Each river's own nodes from its source down, every river after the one that it joins.
fn paths(drainage: &Drainage, lakes: &Lakes, river_km2: f32) -> Vec<Vec<usize>> {
    let count = drainage.receivers.len();
    let mut is_river = vec![false; count];
    lakes.exits.iter().for_each(|exit| is_river[*exit] = true);
    let mut main_donors = vec![None::<u32>; count];
    for node in drainage.upward().rev() {
        is_river[node] |=
            !lakes.flooded[node] && (drainage.areas_km2[node] >= river_km2 || main_donors[node].is_some());
        let below = drainage.receiver(node);
        let larger = |other: u32| drainage.areas_km2[node] > drainage.areas_km2[other as usize];
        if is_river[node]
            && !lakes.flooded[below]
            && drainage.receiver(below) != below
            && main_donors[below].is_none_or(larger)
        {
            main_donors[below] = Some(node as u32);
        }
    }
    let mouths =
        drainage.upward().filter(|node| is_river[*node] && main_donors[drainage.receiver(*node)] != Some(*node as u32));
    let path = |mouth: usize| {
        let mut path: Vec<usize> =
            std::iter::successors(Some(mouth), |node| main_donors[*node].map(|up| up as usize)).collect();
        path.reverse();
        path
    };
    mouths.map(path).filter(|path| path.len() >= 3 || lakes.flooded[path[0]]).collect()
}

/// A point at each node of `path`, and on down the drainage or out to sea.
fn follow(nodes: &Nodes, drainage: &Drainage, path: &[usize]) -> Vec<Point> {
    let last = path[path.len() - 1];
    let onward = |node: &usize| match drainage.receiver(*node) {
        _ if nodes.on_rim(*node) => None,
        below if below != *node => Some(below),
        _ => nodes
            .neighbours(*node)
            .map(|(other, _)| other)
            .min_by(|a, b| nodes.heights[*a].total_cmp(&nodes.heights[*b]))
            .filter(|deeper| nodes.heights[*deeper] < nodes.heights[*node] && nodes.heights[*node] > -3.0),
    };
    let point = |node: usize| {
        let half_width_m = 0.4 + 1.05 * drainage.areas_km2[node].clamp(2.0, drainage.areas_km2[last].max(2.0)).sqrt();
        let half_width_m =
            if nodes.heights[node] < 0.0 { 0.4 + 1.3 * drainage.areas_km2[last].max(2.0).sqrt() } else { half_width_m };
        let plain_m = (4.0 + 2.5 * half_width_m) * smoothstep(0.09, 0.01, drainage.fall(node));
        Point { at: nodes.position(node), level_m: drainage.filled[node], half_width_m, plain_m }
    };
    let beyond = std::iter::successors(onward(&last), onward).take(OVERRUN);
    let mut points: Vec<Point> = path.iter().copied().chain(beyond).map(point).collect();
    let kinked = points.clone();
    for (point, near) in points[1..].iter_mut().zip(kinked.windows(3)) {
        point.at += ((near[0].at + near[2].at) * 0.5 - point.at) * 0.4;
    }
    // A spring starts as a trickle.
    points[0].half_width_m *= if nodes.heights[path[0]] < points[0].level_m { 1.0 } else { 0.45 };
    points
}

/// Swings the river from side to side where it is nearly level.
fn meander(points: &mut [Point], strength: f32, dice: &mut Dice) {
    let straight = points.to_vec();
    let mut phase = 0.0f32;
    let mut pace = 1.0;
    let mut swing = 0.0;
    let mut wanted_swing = 1.0;
    let mut calm = 0.0;
    for index in 1..straight.len() - 1 {
        let before = straight[index.saturating_sub(3)];
        let after = straight[(index + 3).min(straight.len() - 1)];
        let way = after.at - before.at;
        let step_m = straight[index].at.distance(straight[index - 1].at);
        let wavelength_m = 120.0 + 20.0 * straight[index].half_width_m;
        let next_phase = phase + pace * step_m / wavelength_m;
        if (2.0 * next_phase).floor() > (2.0 * phase).floor() {
            pace = dice.roll(0.6, 1.35);
            wanted_swing = dice.roll(0.25, 1.2);
        }
        phase = next_phase;
        swing = lerp(swing, wanted_swing, (5.0 * step_m / wavelength_m).min(1.0));
        calm = lerp(calm, smoothstep(0.05, 0.003, (before.level_m - after.level_m) / way.length().max(1.0)), 0.15);
        let taper = smoothstep(0.0, 12.0, index.min(straight.len() - 1 - index) as f32);
        let reach_m = wavelength_m * lerp(0.05, 0.2 * strength, calm) * swing * taper;
        // Pools and narrows, and a bank that is never quite straight.
        points[index].half_width_m *= dice.roll(0.82, 1.2);
        points[index].plain_m *= swing + dice.roll(0.2, 0.7);
        points[index].at += way.normalize_or_zero().perp() * dice.roll(-0.07, 0.07) * step_m;
        points[index].at += way.normalize_or_zero().perp() * reach_m * libm::sinf(phase * std::f32::consts::TAU);
    }
}

/// Trims the river to where it leaves its lake and where it meets other water. `None` if nothing is left.
fn find_mouth(points: &mut Vec<Point>, source_lake: Option<f32>, courses: &Courses) -> Option<Kind> {
    if source_lake.is_some() {
        let inside = |at| courses.lake_at(at) == source_lake;
        if !points.iter().any(|point| inside(point.at)) {
            // The shore's small bays have left the outlet's node dry.
            let node = points[0].at;
            let shores = courses.around(node, 400.0).map(|segment| segment.nearest(node).at);
            let wet = shores.map(|shore| shore + (shore - node).normalize_or_zero() * 4.0).filter(|at| inside(*at));
            let at = wet.min_by(|a, b| a.distance(node).total_cmp(&b.distance(node)))?;
            points.insert(0, Point { at, ..points[0] });
        }
        let outside = (points.iter().take(60).rposition(|point| inside(point.at))? + 1).min(points.len() - 1);
        let from = outside.saturating_sub(2);
        let from = from + usize::from(!inside(points[from].at));
        points[from..=outside].iter_mut().for_each(|point| point.level_m = source_lake.unwrap_or(point.level_m));
        points.drain(..from);
    }
    let source_m = points[0].level_m;
    let main_stream = |point: &Point, reach_m: f32| {
        let ends =
            courses.around(point.at, reach_m).filter(|segment| segment.kind.is_river()).map(|segment| segment.to);
        let gaps =
            ends.filter(|end| end.level_m <= source_m).map(|end| (end, end.at.distance(point.at) - end.half_width_m));
        gaps.filter(|(_, gap_m)| *gap_m < reach_m).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(end, _)| end)
    };
    let lake = |point: &Point| {
        courses.lake_at(point.at).filter(|level_m| *level_m <= source_m && Some(*level_m) != source_lake)
    };
    let meets = |(index, point): (usize, &Point)| match lake(point) {
        Some(level_m) => {
            // On a little, to be well inside the shore.
            let inside = points[index..].iter().take(3).take_while(|point| lake(point) == Some(level_m)).last()?;
            Some((index, Point { level_m, ..*inside }, Kind::RiverToLake))
        }
        None => main_stream(point, CAPTURE_M + point.half_width_m).map(|end| (index, end, Kind::RiverToRiver)),
    };
    let last = points.len() - 1;
    let at_sea = (points[last].level_m == 0.0).then_some((last, points[last], Kind::RiverToSea));
    let nearby = || main_stream(&points[last], 600.0).map(|end| (last, end, Kind::RiverToRiver));
    let (index, mouth, kind) = points.iter().enumerate().skip(1).find_map(meets).or(at_sea).or_else(nearby)?;
    if index < 4 && source_lake.is_none() {
        return None;
    }
    points.truncate(index + 1);
    // A lake is level right to its shore, which lies before the first point in it.
    points[index - usize::from(kind == Kind::RiverToLake)..].iter_mut().for_each(|point| point.level_m = mouth.level_m);
    if mouth.at != points[index].at {
        points.push(Point { at: mouth.at, ..points[index] });
    }
    let mut level_m = mouth.level_m;
    for point in points.iter_mut().rev() {
        level_m = point.level_m.min(source_m).max(level_m);
        point.level_m = level_m;
    }
    Some(kind)
}

/// Gathers the drop of some steep stretches into a pool and a fall.
fn with_falls(points: &[Point], dice: &mut Dice) -> Vec<Point> {
    const FALL_RUN_M: f32 = 2.5;
    let mut out = vec![points[0]];
    let mut index = 1;
    while index < points.len() {
        let top = points[index - 1];
        let end = (index + 2).min(points.len() - 1);
        let foot = points[end];
        let run_m = points[end].at.distance(points[end - 1].at);
        let drop_m = top.level_m - foot.level_m;
        if end + 4 < points.len() && drop_m > 3.5 && run_m > 2.0 * FALL_RUN_M && dice.roll(0.0, 1.0) < 0.16 {
            let pooled = |point: Point| Point { level_m: top.level_m - 0.15 * (top.level_m - point.level_m), ..point };
            out.extend(points[index..end].iter().copied().map(pooled));
            let lip = pooled(points[end - 1].mix(foot, 1.0 - FALL_RUN_M / run_m));
            out.push(Point { level_m: lip.level_m.min(out[out.len() - 1].level_m), ..lip });
            index = end;
        }
        out.push(points[index]);
        index += 1;
    }
    out
}
