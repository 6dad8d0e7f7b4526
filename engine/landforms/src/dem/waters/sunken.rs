//! Finds the basins that lie below sea level and are not joined to the sea, such as Death Valley. They count as land.

use super::grid::{NEIGHBOURS_8, RoutingGrid};
use super::lakes::{Lakes, rings};
use super::off_map;
use crate::dem::pyramid::Surroundings;
use crate::features::Features;
use crate::polylines::{Kind, Point};
use glam::{IVec2, Vec2};
use hashbrown::HashSet;

/// Ground parts a basin from the sea if it is this high, and a basin is at least this deep. A shallower hollow, or one
/// behind a lower bar, is a lagoon.
const BARRIER_M: f32 = 1.0;
/// A hollow with fewer nodes of that depth is taken to be part of an inlet that is narrower than the DEM's cells.
const MIN_DEEP_NODES: usize = 9;
/// A basin's outline lies this many nodes outside it, because the ground between the nodes may be below sea level too.
const MARGIN_NODES: usize = 2;
/// The lake in which a basin's rivers end is this deep, and deeper in such steps until it has enough nodes.
const SINK_DEPTH_M: f32 = 1.0;
const MIN_SINK_NODES: usize = 16;

pub struct Basin {
    pub nodes: Vec<usize>,
    /// The lowest node, to which the basin drains.
    pub sink: usize,
}

pub fn find(grid: &RoutingGrid, surroundings: &Surroundings) -> Vec<Basin> {
    let is_open = |node: usize| {
        NEIGHBOURS_8.iter().any(|step| grid.neighbour(node, *step).is_none())
            || (grid.dem_heights[node].is_nan() && off_map::is_beyond(surroundings, grid.lowest_position(node)))
    };
    let mut seen = vec![false; grid.count()];
    let mut basins = Vec::new();
    for first in (0..grid.count()).filter(|node| grid.dem_heights[*node] < -BARRIER_M && grid.heights[*node] < 0.0) {
        if seen[first] {
            continue;
        }
        let nodes = grid.flood_fill_by(&NEIGHBOURS_8, first, &mut seen, |node| grid.heights[node] < BARRIER_M);
        let deep_nodes = nodes.iter().filter(|node| grid.dem_heights[**node] < -BARRIER_M).count();
        if deep_nodes >= MIN_DEEP_NODES && !nodes.iter().copied().any(is_open) {
            let sink =
                nodes.iter().copied().min_by(|a, b| grid.heights[*a].total_cmp(&grid.heights[*b])).unwrap_or(first);
            basins.push(Basin { nodes, sink });
        }
    }
    basins
}

impl Basin {
    /// Adds a small lake around the sink, unless the DEM shows one there.
    pub fn add_sink_lake(&self, grid: &RoutingGrid, lakes: &mut Lakes) {
        if lakes.level_m(self.sink).is_some() {
            return;
        }
        let mut seen = vec![false; grid.count()];
        let mut level_m = grid.heights[self.sink] + SINK_DEPTH_M;
        while level_m < 0.0 {
            let is_under = |node: usize| grid.heights[node] < level_m && lakes.level_m(node).is_none();
            let nodes = grid.flood_fill(self.sink, &mut seen, is_under);
            if nodes.len() >= MIN_SINK_NODES {
                return lakes.add(level_m, nodes);
            }
            nodes.iter().for_each(|node| seen[*node] = false);
            level_m += SINK_DEPTH_M;
        }
    }

    pub fn outline(&self, grid: &RoutingGrid, group: u32, features: &mut Features) {
        let around = |node: usize| NEIGHBOURS_8.into_iter().filter_map(move |step| grid.neighbour(node, step));
        let mut nodes = self.nodes.clone();
        let mut inside: HashSet<usize> = nodes.iter().copied().collect();
        let mut ring = 0..nodes.len();
        for _ in 0..MARGIN_NODES {
            for other in nodes[ring.clone()].iter().copied().flat_map(around).collect::<Vec<_>>() {
                let is_coast = || around(other).chain([other]).any(|near| grid.is_sea(near));
                if !inside.contains(&other) && !is_coast() {
                    inside.insert(other);
                    nodes.push(other);
                }
            }
            ring = ring.end..nodes.len();
        }
        let is_inside = |coords: IVec2| grid.node(coords).is_some_and(|node| inside.contains(&node));
        for ring in rings(nodes.iter().map(|node| grid.coords(*node)), is_inside) {
            let point = |coords: &Vec2| Point {
                at: features.to_local(grid.centre_position(coords.as_dvec2())),
                ..Point::default()
            };
            let points: Vec<Point> = ring.iter().chain(ring.first()).map(point).collect();
            features.basins.add(Kind::Shore, group, &points);
        }
    }
}
