//! Builds the river network as a tree of points, called stations, whose water levels never rise downstream.

use super::flow::Flow;
use super::grid::{NEIGHBOURS_8, RoutingGrid};
use super::lakes::Lakes;
use super::off_map;
use crate::dem::pyramid::DemPyramid;
use glam::DVec2;
use hashbrown::HashMap;

/// The min catchment of a river, in nodes. For smaller streams, different routing algorithms would disagree about where
/// they run.
const MIN_CATCHMENT_NODES: f32 = 100.0;
/// A river must drain at least this fraction of the DEM's land, which bounds the total length of the rivers.
const MIN_CATCHMENT_FRACTION: f32 = 1e-4;
/// A catchment of this fraction of the DEM's land makes a river, even if the recipe asks for a larger one.
const SUFFICIENT_CATCHMENT_FRACTION: f32 = 0.07;
/// A river begins only in a valley: at a node that lies below the mean of the ground `VALLEY_NODES` nodes away, by this
/// much and by `VALLEY_STEPS` of the DEM's quantisation steps.
const VALLEY_M: f32 = 0.15;
const VALLEY_NODES: i32 = 3;
const VALLEY_STEPS: f32 = 0.3;
/// A river that would leave the map within this many nodes of its source is dropped.
const MIN_LEAVING_NODES: u8 = 10;

/// A depression that is deeper than this, and than `DEEP_HOLLOW_SPACINGS` of the grid's spacing, is more than the DEM's
/// noise. No river begins in one, and no river leaves a lake that lies that deep in a closed basin.
const DEEP_HOLLOW_M: f32 = 12.0;
const DEEP_HOLLOW_SPACINGS: f32 = 0.4;
/// However high the dam downstream is, a river stands no more than this above its valley floor. The rest of the dam is
/// cut through.
pub const MAX_FILL_M: f32 = 5.0;
/// A pit is filled by this fraction of its depth, and its dam is cut by the rest. Cutting is favoured because most
/// false dams are narrow.
const FILL_FRACTION: f32 = 0.25;
/// A river's water level lies this far below its valley floor.
const INCISION_M: f32 = 0.1;
/// The min water level of a river above the sea.
const MIN_LEVEL_M: f32 = 0.05;
/// Beyond the map, a river has this many stations for each node of the surroundings.
const OFF_MAP_STATIONS: usize = 3;
/// Beyond the map, a river may deviate from its stations by this fraction of the node spacing.
const OFF_MAP_SLACK: f32 = 0.25;
/// On the map, a river may deviate from its stations by this fraction of a DEM cell.
const SLACK: f32 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Location {
    Map,
    OffMap,
    Lake,
    Sea,
}

impl Location {
    /// Whether the station lies in standing water, whose level is fixed.
    pub fn is_still(self) -> bool {
        matches!(self, Self::Lake | Self::Sea)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub at: DVec2,
    pub level_m: f32,
    /// The height of the valley floor.
    floor_m: f32,
    pub catchment_km2: f32,
    /// How far from `at` the river's polyline may run.
    pub slack_m: f32,
    pub location: Location,
    /// The index of the next station downstream, which is always lower than this station's index.
    pub receiver: Option<usize>,
}

/// Returns the stations of all rivers, each after its receiver. `is_closed` marks the nodes of closed basins.
pub fn find(
    pyramid: &DemPyramid,
    grid: &RoutingGrid,
    flow: &Flow,
    lakes: &Lakes,
    is_closed: &[bool],
    river_km2: f32,
) -> Vec<Station> {
    let lengths = lengths(pyramid, grid, flow, lakes, is_closed, river_km2);
    let mut tree = Tree { pyramid, stations: Vec::new(), off_map_stations: HashMap::new() };
    let mut on_map = HashMap::new();
    for node in flow.upstream_order().filter(|node| lengths[*node] > 0) {
        let floor_m = floor_m(grid, node);
        let mut station = Station {
            at: grid.lowest_position(node),
            level_m: grid.heights[node].max(flow.spill_m[node] - deep_hollow_m(grid)).min(floor_m + MAX_FILL_M),
            floor_m,
            catchment_km2: flow.catchments[node] as f32 * grid.node_km2(),
            slack_m: SLACK * pyramid.source().cell_m.min_element() as f32,
            location: Location::Map,
            receiver: flow.receiver(node).and_then(|receiver| on_map.get(&receiver).copied()),
        };
        if let Some(level_m) = lakes.level_m(node) {
            station = Station {
                at: grid.centre_position(grid.coords(node).as_dvec2()),
                level_m,
                location: Location::Lake,
                ..station
            };
        } else if grid.is_sea(node) {
            station = Station { level_m: 0.0, location: Location::Sea, ..station };
        } else if flow.receiver(node).is_none() && lengths[node] >= MIN_LEAVING_NODES && !grid.is_sunken(node) {
            station.receiver = tree.lead_to_sea(station.at);
        }
        if station.receiver.is_some() || station.location.is_still() {
            on_map.insert(node, tree.stations.len());
            tree.stations.push(station);
        }
    }
    make_catchments_monotonic(&mut tree.stations);
    grade(&mut tree.stations);
    tree.stations
}

fn deep_hollow_m(grid: &RoutingGrid) -> f32 {
    DEEP_HOLLOW_M.max(DEEP_HOLLOW_SPACINGS * grid.spacing_m().max_element() as f32)
}

/// Returns the height of the valley floor at a node. A node that lies more than one spacing below all its neighbours is
/// a bad sample, and takes its lowest neighbour's height. A river that followed it down would cut a canyon many
/// kilometres long.
fn floor_m(grid: &RoutingGrid, node: usize) -> f32 {
    let around = NEIGHBOURS_8.iter().filter_map(|step| grid.neighbour(node, *step)).map(|other| grid.heights[other]);
    let lowest_m = around.fold(f32::MAX, f32::min);
    let is_bad = grid.heights[node] < lowest_m - grid.spacing_m().max_element() as f32 && lowest_m < f32::MAX;
    if is_bad { lowest_m } else { grid.heights[node] }
}

/// Returns, for each node, the length in nodes of the longest river down to it, saturating at 255. It is 0 for a node
/// that no river reaches.
pub fn lengths(
    pyramid: &DemPyramid,
    grid: &RoutingGrid,
    flow: &Flow,
    lakes: &Lakes,
    is_closed: &[bool],
    river_km2: f32,
) -> Vec<u8> {
    let deep_m = deep_hollow_m(grid);
    let land_nodes = grid.dem_heights.iter().filter(|height| **height > 0.0).count() as f32;
    let min_catchment = (river_km2 / grid.node_km2())
        .min(SUFFICIENT_CATCHMENT_FRACTION * land_nodes)
        .max(MIN_CATCHMENT_FRACTION * land_nodes)
        .max(MIN_CATCHMENT_NODES) as u32;
    let valley_m = VALLEY_M.max(VALLEY_STEPS * pyramid.source().quantisation_m);
    let is_in_valley = |node: usize| {
        let around = NEIGHBOURS_8
            .iter()
            .map(|step| Some(grid.heights[grid.neighbour(node, *step * VALLEY_NODES)?] - grid.heights[node]));
        around.sum::<Option<f32>>().is_some_and(|sum_m| sum_m > valley_m * NEIGHBOURS_8.len() as f32)
    };
    let mut lengths = vec![0u8; grid.count()];
    for node in flow.upstream_order().rev().filter(|node| flow.catchments[*node] >= min_catchment) {
        let is_sunk = flow.spill_m[node] - grid.heights[node] > deep_m;
        let lake_m = lakes.level_m(node);
        let may_begin = !grid.dem_heights[node].is_nan() && !is_sunk && (lake_m.is_some() || is_in_valley(node));
        lengths[node] = lengths[node].max(may_begin.into());
        let has_outlet = lake_m.is_none_or(|level_m| flow.spill_m[node] - level_m <= deep_m || !is_closed[node]);
        if let Some(receiver) = flow.receiver(node).filter(|_| lengths[node] > 0 && has_outlet) {
            lengths[receiver] = lengths[receiver].max(lengths[node].saturating_add(1));
        }
    }
    lengths
}

struct Tree<'a> {
    pyramid: &'a DemPyramid,

    stations: Vec<Station>,
    /// Maps each node of the surroundings that has a station to that station's index.
    off_map_stations: HashMap<usize, usize>,
}

impl Tree<'_> {
    /// Adds stations from `edge`, a position on the map's edge, to the sea or to a river that is already there. Returns
    /// the first station beyond the edge.
    fn lead_to_sea(&mut self, edge: DVec2) -> Option<usize> {
        let surroundings = &self.pyramid.surroundings;
        let new_nodes: Vec<usize> = off_map::path_to_sea(surroundings, edge)
            .take_while(|node| !self.off_map_stations.contains_key(node))
            .collect();
        let mut receiver =
            off_map::path_to_sea(surroundings, edge).nth(new_nodes.len()).map(|joined| self.off_map_stations[&joined]);
        for node in new_nodes.into_iter().rev() {
            let to = surroundings.origin + surroundings.nodes.position(node).as_dvec2();
            let is_sea = surroundings.nodes.heights[node] < 0.0;
            let from = receiver.map_or(to, |receiver| self.stations[receiver].at);
            for step in if is_sea { OFF_MAP_STATIONS } else { 1 }..=OFF_MAP_STATIONS {
                let at = from + (to - from) * step as f64 / OFF_MAP_STATIONS as f64;
                let level_m =
                    if is_sea { 0.0 } else { self.pyramid.height_at(at, surroundings.nodes.spacing_m).max(0.0) };
                self.stations.push(Station {
                    at,
                    level_m,
                    floor_m: level_m,
                    catchment_km2: surroundings.drainage.areas_km2[node],
                    slack_m: OFF_MAP_SLACK * surroundings.nodes.spacing_m.min(at.distance(edge) as f32),
                    location: if is_sea { Location::Sea } else { Location::OffMap },
                    receiver,
                });
                receiver = Some(self.stations.len() - 1);
            }
            self.off_map_stations.extend(receiver.map(|station| (node, station)));
        }
        receiver
    }
}

/// Makes sure that no river's catchment shrinks downstream. The coarse nodes beyond the map may give a river a smaller
/// catchment than the DEM did.
fn make_catchments_monotonic(stations: &mut [Station]) {
    for index in (0..stations.len()).rev() {
        if let Some(receiver) = stations[index].receiver {
            stations[receiver].catchment_km2 = stations[receiver].catchment_km2.max(stations[index].catchment_km2);
        }
    }
}

/// Turns the stations' ground heights into water levels, as a compromise between cutting every dam and filling every
/// pit.
fn grade(stations: &mut [Station]) {
    let mut filled_m: Vec<f32> = stations.iter().map(|station| station.level_m).collect();
    for (index, station) in stations.iter().enumerate().filter(|(_, station)| station.location == Location::Map) {
        // The generated land beyond the edge must not back water up onto the map.
        if let Some(receiver) = station.receiver.filter(|receiver| stations[*receiver].location != Location::OffMap) {
            filled_m[index] = filled_m[index].max(filled_m[receiver]);
        }
    }
    cut_dams(stations);
    for (station, filled_m) in stations.iter_mut().zip(filled_m).filter(|(station, _)| !station.location.is_still()) {
        let fill_fraction = if station.location == Location::Map { FILL_FRACTION } else { 0.0 };
        let raised_m =
            (station.level_m + fill_fraction * (filled_m - station.level_m)).min(station.floor_m + MAX_FILL_M);
        // Only a basin that is not joined to the sea has valley floors below sea level.
        station.level_m = (raised_m - INCISION_M).max(if station.floor_m < 0.0 { f32::MIN } else { MIN_LEVEL_M });
    }
    cut_dams(stations);
    for index in 0..stations.len() {
        if let Some(receiver) = stations[index].receiver.filter(|_| !stations[index].location.is_still()) {
            stations[index].level_m = stations[index].level_m.max(stations[receiver].level_m);
        }
    }
}

fn cut_dams(stations: &mut [Station]) {
    for index in (0..stations.len()).rev() {
        if let Some(receiver) = stations[index].receiver.filter(|receiver| !stations[*receiver].location.is_still()) {
            stations[receiver].level_m = stations[receiver].level_m.min(stations[index].level_m);
        }
    }
}
