//! Traces the large streams of a drainage as smooth polylines whose water level never rises downstream.
//!
//! Rivers are added in order from the sea upstream. Each river ends where it first meets water that has already been
//! added, so meanders cannot cross, and its mouth takes the level of that water.

use super::drainage::Drainage;
use super::lakes::Lakes;
use super::meanders::{meander, with_falls};
use crate::nodes::Nodes;
use crate::polylines::{Kind, Point, PolylineIndex};
use thalweg_kernels::math::cut_corners;
use thalweg_kernels::rng::Rng;

/// A river that comes this close to another river's edge joins that river.
const CAPTURE_M: f32 = 16.0;
/// A stream with fewer nodes, or fewer points after trimming, is dropped unless it drains a lake.
const MIN_NODES: usize = 3;
const MIN_POINTS: usize = 4;
const SMOOTHING_ITERATIONS: usize = 3;

/// A river that leaves a lake searches this far for the lake's shore, and starts [`INSIDE_SHORE_M`] inside it.
const SHORE_SEARCH_M: f32 = 400.0;
const INSIDE_SHORE_M: f32 = 4.0;
/// Only this many points at the start of a river are searched for the position where it leaves its lake.
const OUTLET_POINTS: usize = 60;
/// A river that enters a lake continues for up to this many points, so that it ends well inside the shore.
const INLET_POINTS: usize = 3;

/// The parameters with which a landform turns its drainage into rivers.
pub(crate) struct TraceParams<'a> {
    /// The catchment at which a stream becomes a river.
    pub river_km2: f32,
    pub meander: f32,
    /// A river that has met no water by its last point joins another river within this distance.
    pub last_reach_m: f32,
    /// Builds the polyline through a river's nodes, extended far enough that it should meet other water.
    pub follow: &'a dyn Fn(&[usize]) -> Vec<Point>,
    /// For each node, the number of the drawn river on it, or 0. It is empty if there is no sketch.
    pub drawn: &'a [u16],
}

pub(crate) fn trace(
    params: &TraceParams,
    mut rng: Rng,
    nodes: &Nodes,
    drainage: &Drainage,
    lakes: &Lakes,
    polylines: &mut PolylineIndex,
) {
    for path in paths(drainage, lakes, params) {
        let source_lake = lakes.flooded[path[0]].then(|| drainage.filled[path[0]]);
        let mut build = |path: &[usize]| {
            let mut points = (params.follow)(path);
            points = (0..SMOOTHING_ITERATIONS).fold(points, |points, _| cut_corners(&points, false, Point::mix));
            meander(&mut points, params.meander, &mut rng);
            find_mouth(&mut points, source_lake, params.last_reach_m, polylines).map(|kind| (kind, points))
        };
        // If the main stream has joined other water farther upstream, this river finds nothing to join. It then
        // continues down the main stream's valley.
        let extended_path = || {
            let downstream = |node: &usize| {
                Some(drainage.receiver(*node))
                    .filter(|downstream| downstream != node && nodes.heights[*downstream] >= 0.0)
            };
            let valley = std::iter::successors(downstream(&path[path.len() - 1]), downstream);
            path.iter().copied().chain(valley).collect::<Vec<_>>()
        };
        if let Some((kind, points)) = build(&path).or_else(|| build(&extended_path())) {
            let points = with_falls(&points, &mut rng);
            polylines.add(kind, 0, &points);
        }
    }
}

/// Returns the nodes of each river from its source downstream. Every river comes after the river that it joins.
fn paths(drainage: &Drainage, lakes: &Lakes, params: &TraceParams) -> Vec<Vec<usize>> {
    let drawn = |node: usize| params.drawn.get(node).copied().unwrap_or(0);
    let count = drainage.receivers.len();
    let mut is_river = vec![false; count];
    lakes.outlets.iter().for_each(|outlet| is_river[*outlet] = true);
    let mut main_donors = vec![None::<u32>; count];
    for node in drainage.upstream_order().rev() {
        is_river[node] |= !lakes.flooded[node]
            && (drainage.areas_km2[node] >= params.river_km2 || main_donors[node].is_some() || drawn(node) != 0);
        let downstream = drainage.receiver(node);
        let larger = |other: u32| drainage.areas_km2[node] > drainage.areas_km2[other as usize];
        // A drawn river is one line from its source or its lake, and larger streams join it as tributaries.
        let may_continue = drawn(downstream) == 0 || drawn(downstream) == drawn(node) || lakes.flooded[node];
        if is_river[node]
            && may_continue
            && !lakes.flooded[downstream]
            && drainage.receiver(downstream) != downstream
            && main_donors[downstream].is_none_or(larger)
        {
            main_donors[downstream] = Some(node as u32);
        }
    }
    let mouths = drainage
        .upstream_order()
        .filter(|node| is_river[*node] && main_donors[drainage.receiver(*node)] != Some(*node as u32));
    let path = |mouth: usize| {
        let mut path: Vec<usize> =
            std::iter::successors(Some(mouth), |node| main_donors[*node].map(|donor| donor as usize)).collect();
        path.reverse();
        path
    };
    mouths.map(path).filter(|path| path.len() >= MIN_NODES || lakes.flooded[path[0]]).collect()
}

/// Trims the river so that it starts where it leaves its source lake, if any, and ends where it meets other water.
/// Returns the kind of river that its mouth makes it, or `None` if no usable river is left.
fn find_mouth(
    points: &mut Vec<Point>,
    source_lake: Option<f32>,
    last_reach_m: f32,
    polylines: &PolylineIndex,
) -> Option<Kind> {
    if source_lake.is_some() {
        let inside = |at| polylines.lake_at(at) == source_lake;
        if !points.iter().any(|point| inside(point.at)) {
            // The warp that gives the shore its bays has left the outlet's node outside the lake.
            let node = points[0].at;
            let shores = polylines.around(node, SHORE_SEARCH_M).map(|segment| segment.nearest(node).at);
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
    let main_stream = |point: &Point, radius_m: f32| {
        let ends =
            polylines.around(point.at, radius_m).filter(|segment| segment.kind.is_river()).map(|segment| segment.to);
        let distances =
            ends.filter(|end| end.level_m <= source_m).map(|end| (end, end.at.distance(point.at) - end.half_width_m));
        distances
            .filter(|(_, distance_m)| *distance_m < radius_m)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(end, _)| end)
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
    if index < MIN_POINTS && source_lake.is_none() {
        return None;
    }
    points.truncate(index + 1);
    // The lake's water level must hold right up to its shore, which lies before the river's first point in the lake.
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
