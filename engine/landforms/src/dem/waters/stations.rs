//! The rivers as a tree of points, each with a level that is no higher than those above it.

use super::flow::Flow;
use super::grid::{AROUND, Grid};
use super::lakes::Lakes;
use super::onward;
use crate::dem::pyramid::Ground;
use glam::DVec2;
use hashbrown::HashMap;

/// A map places a stream that drains this many nodes. On fewer, other routers would disagree about where it runs.
const FEWEST_NODES: f32 = 100.0;
/// A river drains at least this share of the map, which bounds their length, and need drain no more than this share.
const LEAST_SHARE: f32 = 1e-4;
const ENOUGH_SHARE: f32 = 0.07;
/// A river begins in a valley: this far below the ground so many nodes away, or by this share of the map's rounding.
const VALLEY_M: f32 = 0.15;
const VALLEY_NODES: i32 = 3;
const VALLEY_STEPS: f32 = 0.3;
/// One that would leave the map within this many nodes is not drawn.
const SHORTEST_LEAVING: u8 = 10;

/// A hollow that is deeper than this, and than this share of the grid's spacing, is more than the survey's noise. No river
/// begins in one, and none leaves a lake at the bottom of a closed one.
const DEEP_HOLLOW_M: f32 = 12.0;
const DEEP_HOLLOW_NODES: f32 = 0.4;
/// However high the dam below it, a river stands no more than this over the valley's floor. The rest is cut.
pub const MOST_FILL_M: f32 = 5.0;
/// A pit is filled by this share of its depth, and its dam is cut by the rest. Most false dams are narrow.
const FILLED: f32 = 0.25;
/// The water lies this far under the valley's floor, and this far above the sea at least.
const INCISION_M: f32 = 0.1;
const LOWEST_M: f32 = 0.05;
/// Beyond the map a river has this many stations for each node, and may wander by this share of their spacing.
const ONWARD_STATIONS: usize = 3;
const ONWARD_SLACK: f32 = 0.25;
/// On the map it may wander by this share of a cell.
const SLACK: f32 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Site {
    Map,
    Beyond,
    Lake,
    Sea,
}

impl Site {
    pub fn is_still(self) -> bool {
        matches!(self, Self::Lake | Self::Sea)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub at: DVec2,
    pub level_m: f32,
    /// The height of the valley's floor.
    floor_m: f32,
    pub catchment_km2: f32,
    /// How far from `at` the river may run.
    pub slack_m: f32,
    pub site: Site,
    /// Always an earlier one.
    pub below: Option<usize>,
}

/// `is_closed` marks the nodes of closed basins.
pub fn find(
    ground: &Ground,
    grid: &Grid,
    flow: &Flow,
    lakes: &Lakes,
    is_closed: &[bool],
    river_km2: f32,
) -> Vec<Station> {
    let lengths = lengths(ground, grid, flow, lakes, is_closed, river_km2);
    let mut tree = Tree { ground, stations: Vec::new(), beyond: HashMap::new() };
    let mut on_map = HashMap::new();
    for node in flow.upward().filter(|node| lengths[*node] > 0) {
        let floor_m = floor_m(grid, node);
        let mut station = Station {
            at: grid.bottom(node),
            level_m: grid.heights[node].max(flow.spill_m[node] - deep_hollow_m(grid)).min(floor_m + MOST_FILL_M),
            floor_m,
            catchment_km2: flow.catchments[node] as f32 * grid.node_km2(),
            slack_m: SLACK * ground.source().cell_m.min_element() as f32,
            site: Site::Map,
            below: flow.receiver(node).and_then(|below| on_map.get(&below).copied()),
        };
        if let Some(level_m) = lakes.level_m(node) {
            station = Station { at: grid.middle(grid.place(node).as_dvec2()), level_m, site: Site::Lake, ..station };
        } else if grid.heights[node] < 0.0 {
            station = Station { level_m: 0.0, site: Site::Sea, ..station };
        } else if flow.receiver(node).is_none() && lengths[node] >= SHORTEST_LEAVING {
            station.below = tree.lead_to_sea(station.at);
        }
        if station.below.is_some() || station.site.is_still() {
            on_map.insert(node, tree.stations.len());
            tree.stations.push(station);
        }
    }
    keep_catchments(&mut tree.stations);
    grade(&mut tree.stations);
    tree.stations
}

fn deep_hollow_m(grid: &Grid) -> f32 {
    DEEP_HOLLOW_M.max(DEEP_HOLLOW_NODES * grid.spacing_m().max_element() as f32)
}

/// A node that lies more than its own width below all its neighbours is a bad sample. A river that followed it down would cut
/// a canyon for many kilometres.
fn floor_m(grid: &Grid, node: usize) -> f32 {
    let around = AROUND.iter().filter_map(|step| grid.beside(node, *step)).map(|other| grid.heights[other]);
    let lowest_m = around.fold(f32::MAX, f32::min);
    let is_bad = grid.heights[node] < lowest_m - grid.spacing_m().max_element() as f32 && lowest_m < f32::MAX;
    if is_bad { lowest_m } else { grid.heights[node] }
}

/// For each node, the length in nodes of the longest river down to it, up to 255. 0 if none comes there.
fn lengths(ground: &Ground, grid: &Grid, flow: &Flow, lakes: &Lakes, is_closed: &[bool], river_km2: f32) -> Vec<u8> {
    let deep_m = deep_hollow_m(grid);
    let known = grid.surveyed.iter().filter(|height| **height > 0.0).count() as f32;
    let least =
        (river_km2 / grid.node_km2()).min(ENOUGH_SHARE * known).max(LEAST_SHARE * known).max(FEWEST_NODES) as u32;
    let valley_m = VALLEY_M.max(VALLEY_STEPS * ground.source().step_m);
    let is_in_valley = |node: usize| {
        let around =
            AROUND.iter().map(|step| Some(grid.heights[grid.beside(node, *step * VALLEY_NODES)?] - grid.heights[node]));
        around.sum::<Option<f32>>().is_some_and(|sum_m| sum_m > valley_m * AROUND.len() as f32)
    };
    let mut lengths = vec![0u8; grid.count()];
    for node in flow.upward().rev().filter(|node| flow.catchments[*node] >= least) {
        let is_sunk = flow.spill_m[node] - grid.heights[node] > deep_m;
        let lake_m = lakes.level_m(node);
        let may_begin = !grid.surveyed[node].is_nan() && !is_sunk && (lake_m.is_some() || is_in_valley(node));
        lengths[node] = lengths[node].max(may_begin.into());
        let has_outlet = lake_m.is_none_or(|level_m| flow.spill_m[node] - level_m <= deep_m || !is_closed[node]);
        if let Some(below) = flow.receiver(node).filter(|_| lengths[node] > 0 && has_outlet) {
            lengths[below] = lengths[below].max(lengths[node].saturating_add(1));
        }
    }
    lengths
}

struct Tree<'a> {
    ground: &'a Ground,

    stations: Vec<Station>,
    /// The station at each node of the surroundings that has one.
    beyond: HashMap<usize, usize>,
}

impl Tree<'_> {
    /// Returns the first station past the map's edge.
    fn lead_to_sea(&mut self, edge: DVec2) -> Option<usize> {
        let land = &self.ground.surroundings;
        let own: Vec<usize> = onward::way_from(land, edge).take_while(|node| !self.beyond.contains_key(node)).collect();
        let mut below = onward::way_from(land, edge).nth(own.len()).map(|joined| self.beyond[&joined]);
        for node in own.into_iter().rev() {
            let to = land.origin + land.nodes.position(node).as_dvec2();
            let is_sea = land.nodes.heights[node] < 0.0;
            let from = below.map_or(to, |below| self.stations[below].at);
            for part in if is_sea { ONWARD_STATIONS } else { 1 }..=ONWARD_STATIONS {
                let at = from + (to - from) * part as f64 / ONWARD_STATIONS as f64;
                let level_m = if is_sea { 0.0 } else { self.ground.height_at(at, land.nodes.spacing_m).max(0.0) };
                self.stations.push(Station {
                    at,
                    level_m,
                    floor_m: level_m,
                    catchment_km2: land.drainage.areas_km2[node],
                    slack_m: ONWARD_SLACK * land.nodes.spacing_m.min(at.distance(edge) as f32),
                    site: if is_sea { Site::Sea } else { Site::Beyond },
                    below,
                });
                below = Some(self.stations.len() - 1);
            }
            self.beyond.extend(below.map(|station| (node, station)));
        }
        below
    }
}

/// The coarse nodes beyond the map may have another catchment for a river than the map gave it. None shrinks.
fn keep_catchments(stations: &mut [Station]) {
    for index in (0..stations.len()).rev() {
        if let Some(below) = stations[index].below {
            stations[below].catchment_km2 = stations[below].catchment_km2.max(stations[index].catchment_km2);
        }
    }
}

/// Turns the ground's heights into the water's: between cutting every dam and filling every pit.
fn grade(stations: &mut [Station]) {
    let mut filled_m: Vec<f32> = stations.iter().map(|station| station.level_m).collect();
    for (index, station) in stations.iter().enumerate().filter(|(_, station)| station.site == Site::Map) {
        // What is made up beyond the edge must not back water onto the map.
        if let Some(below) = station.below.filter(|below| stations[*below].site != Site::Beyond) {
            filled_m[index] = filled_m[index].max(filled_m[below]);
        }
    }
    cut_dams(stations);
    for (station, filled_m) in stations.iter_mut().zip(filled_m).filter(|(station, _)| !station.site.is_still()) {
        let share = if station.site == Site::Map { FILLED } else { 0.0 };
        let raised_m = (station.level_m + share * (filled_m - station.level_m)).min(station.floor_m + MOST_FILL_M);
        station.level_m = (raised_m - INCISION_M).max(LOWEST_M);
    }
    cut_dams(stations);
    for index in 0..stations.len() {
        if let Some(below) = stations[index].below.filter(|_| !stations[index].site.is_still()) {
            stations[index].level_m = stations[index].level_m.max(stations[below].level_m);
        }
    }
}

fn cut_dams(stations: &mut [Station]) {
    for index in (0..stations.len()).rev() {
        if let Some(below) = stations[index].below.filter(|below| !stations[*below].site.is_still()) {
            stations[below].level_m = stations[below].level_m.min(stations[index].level_m);
        }
    }
}
