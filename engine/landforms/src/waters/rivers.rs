//! Rivers: the large streams of the drainage as smooth lines whose water never rises.
//!
//! Rivers are laid from the sea upward. Each ends where it first meets water that is already there, so
//! meanders cannot cross, and takes that water's level at its mouth.

use super::drainage::Drainage;
use super::lakes::Lakes;
use super::meanders::{meander, with_falls};
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use thalweg_kernels::math::cut_corners;
use thalweg_kernels::rng::Rng;

/// A river that comes this close to another's edge joins it.
const CAPTURE_M: f32 = 16.0;
/// Shorter streams are not drawn, unless they drain a lake.
const FEWEST_NODES: usize = 3;
const FEWEST_POINTS: usize = 4;
const SMOOTHING_ROUNDS: usize = 3;

/// A lake's outlet looks this far for the shore, and starts this far inside it.
const SHORE_REACH_M: f32 = 400.0;
const INSIDE_SHORE_M: f32 = 4.0;
/// An outlet has left its lake for good after this many points.
const OUTLET_POINTS: usize = 60;
/// An inlet goes on for this many points, to be well inside the shore.
const INLET_POINTS: usize = 3;

/// How a landform turns its drainage into rivers.
pub(crate) struct Tracing<'a> {
    /// The catchment at which a stream becomes a river.
    pub river_km2: f32,
    pub meander: f32,
    /// One that has met nothing by its end joins a river within this distance.
    pub last_reach_m: f32,
    /// The line through a river's nodes, and on to where it should meet other water.
    pub follow: &'a dyn Fn(&[usize]) -> Vec<Point>,
}

pub(crate) fn trace(
    tracing: &Tracing,
    mut rng: Rng,
    nodes: &Nodes,
    drainage: &Drainage,
    lakes: &Lakes,
    polylines: &mut PolylineIndex,
) {
    for path in paths(drainage, lakes, tracing.river_km2) {
        let source_lake = lakes.flooded[path[0]].then(|| drainage.filled[path[0]]);
        let mut lay = |path: &[usize]| {
            let mut points = (tracing.follow)(path);
            points = (0..SMOOTHING_ROUNDS).fold(points, |points, _| cut_corners(&points, false, Point::mix));
            meander(&mut points, tracing.meander, &mut rng);
            find_mouth(&mut points, source_lake, tracing.last_reach_m, polylines).map(|kind| (kind, points))
        };
        // The main stream may have run into other water higher up. Then this river takes over its valley.
        let prolonged = || {
            let below = |node: &usize| {
                Some(drainage.receiver(*node)).filter(|below| below != node && nodes.heights[*below] >= 0.0)
            };
            let valley = std::iter::successors(below(&path[path.len() - 1]), below);
            path.iter().copied().chain(valley).collect::<Vec<_>>()
        };
        if let Some((kind, points)) = lay(&path).or_else(|| lay(&prolonged())) {
            let points = with_falls(&points, &mut rng);
            polylines.add(kind, 0, &points);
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
    mouths.map(path).filter(|path| path.len() >= FEWEST_NODES || lakes.flooded[path[0]]).collect()
}

/// Trims the river to where it leaves its lake and where it meets other water. `None` if nothing is left.
fn find_mouth(
    points: &mut Vec<Point>,
    source_lake: Option<f32>,
    last_reach_m: f32,
    polylines: &PolylineIndex,
) -> Option<Kind> {
    if source_lake.is_some() {
        let inside = |at| polylines.lake_at(at) == source_lake;
        if !points.iter().any(|point| inside(point.at)) {
            // The shore's small bays have left the outlet's node dry.
            let node = points[0].at;
            let shores = polylines.around(node, SHORE_REACH_M).map(|segment| segment.nearest(node).at);
            let wet = shores
                .map(|shore| shore + (shore - node).normalize_or_zero() * INSIDE_SHORE_M)
                .filter(|at| inside(*at));
            let at = wet.min_by(|a, b| a.distance(node).total_cmp(&b.distance(node)))?;
            points.insert(0, Point { at, ..points[0] });
        }
        let outside =
            (points.iter().take(OUTLET_POINTS).rposition(|point| inside(point.at))? + 1).min(points.len() - 1);
        let from = outside.saturating_sub(2);
        let from = from + usize::from(!inside(points[from].at));
        points[from..=outside].iter_mut().for_each(|point| point.level_m = source_lake.unwrap_or(point.level_m));
        points.drain(..from);
    }
    let source_m = points[0].level_m;
    let main_stream = |point: &Point, reach_m: f32| {
        let ends =
            polylines.around(point.at, reach_m).filter(|segment| segment.kind.is_river()).map(|segment| segment.to);
        let gaps =
            ends.filter(|end| end.level_m <= source_m).map(|end| (end, end.at.distance(point.at) - end.half_width_m));
        gaps.filter(|(_, gap_m)| *gap_m < reach_m).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(end, _)| end)
    };
    let lake = |point: &Point| {
        polylines.lake_at(point.at).filter(|level_m| *level_m <= source_m && Some(*level_m) != source_lake)
    };
    let meets = |(index, point): (usize, &Point)| match lake(point) {
        Some(level_m) => {
            let inside =
                points[index..].iter().take(INLET_POINTS).take_while(|point| lake(point) == Some(level_m)).last()?;
            Some((index, Point { level_m, ..*inside }, Kind::RiverToLake))
        }
        None => main_stream(point, CAPTURE_M + point.half_width_m).map(|end| (index, end, Kind::RiverToRiver)),
    };
    let last = points.len() - 1;
    let at_sea = (points[last].level_m == 0.0).then_some((last, points[last], Kind::RiverToSea));
    let nearby = || main_stream(&points[last], last_reach_m).map(|end| (last, end, Kind::RiverToRiver));
    let (index, mouth, kind) = points.iter().enumerate().skip(1).find_map(meets).or(at_sea).or_else(nearby)?;
    if index < FEWEST_POINTS && source_lake.is_none() {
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
