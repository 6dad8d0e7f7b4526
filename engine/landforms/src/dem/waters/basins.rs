//! Distinguishes closed basins, which hold lakes, from the depressions behind a DEM's false dams, which rivers breach.
//! A gorge that is narrower than a cell appears as such a dam, however deep the depression upstream of it is.

use super::flow::Flow;
use super::grid::{NEIGHBOURS_8, RoutingGrid};
use super::lakes::Lakes;
use crate::dem::pyramid::Source;
use glam::IVec2;

/// A basin must be deeper than each of these three: a depth in metres, a number of the DEM's quantisation steps, and a
/// fraction of the grid's spacing.
const MIN_DEPTH_M: f32 = 6.0;
const MIN_DEPTH_STEPS: f32 = 2.5;
const MIN_DEPTH_SPACINGS: f32 = 0.15;
/// A basin must still have half of the min depth at this many nodes from a deep node, in all eight directions.
const RADIUS: i32 = 3;

/// A depression whose catchment is more than this many times its own area has a false dam. A real one would be full of
/// water or gravel, and the DEM would show it as flat.
const FILLED_AREA_RATIO: usize = 30;
/// A depression's sill lies in a gorge if the ground on both sides rises at this slope, and by `WALL_M`, within
/// `WALL_NODES` nodes.
const WALL_SLOPE: f32 = 0.35;
const WALL_M: f32 = 10.0;
const WALL_NODES: i32 = 3;
/// A crater's rim may be as jagged as a gorge, but a crater's catchment is less than this many times its area.
const GORGE_AREA_RATIO: f32 = 1.5;
/// A dam is also false if it is a thin wall across a valley: at most this many nodes thick at half the depression's
/// depth, with a catchment of more than `VALLEY_AREA_RATIO` times the depression's area.
const THIN_NODES: i32 = 4;
const VALLEY_AREA_RATIO: usize = 3;

/// Returns, for each node, whether it lies in a closed basin. If `floods` is set, also adds a lake to each closed basin
/// that has none.
pub fn find(grid: &RoutingGrid, flow: &Flow, source: &Source, floods: bool, lakes: &mut Lakes) -> Vec<bool> {
    let spacing_m = grid.spacing_m().max_element() as f32;
    let min_depth_m = MIN_DEPTH_M.max(MIN_DEPTH_STEPS * source.quantisation_m).max(MIN_DEPTH_SPACINGS * spacing_m);
    let depth_m = |node: usize| flow.spill_m[node] - grid.heights[node];
    let is_wide = |node: usize| {
        NEIGHBOURS_8
            .iter()
            .all(|step| grid.neighbour(node, *step * RADIUS).is_some_and(|other| depth_m(other) > 0.5 * min_depth_m))
    };
    let spills_over_gap = |node: usize| {
        let is_sill = |other: usize| grid.heights[other] == flow.spill_m[node] && grid.dem_heights[other].is_nan();
        NEIGHBOURS_8.iter().filter_map(|step| grid.neighbour(node, *step)).any(is_sill)
    };
    let mut seen = vec![false; grid.count()];
    let mut is_closed = vec![false; grid.count()];
    for first in (0..grid.count()).filter(|node| grid.heights[*node] >= 0.0 && depth_m(*node) > min_depth_m) {
        if seen[first] || !is_wide(first) {
            continue;
        }
        let level_m = flow.spill_m[first];
        let nodes = grid.flood_fill(first, &mut seen, |node| flow.spill_m[node] == level_m && depth_m(node) > 0.0);
        if is_behind_false_dam(grid, flow, &nodes, level_m) {
            continue;
        }
        nodes.iter().for_each(|node| is_closed[*node] = true);
        // If the DEM already shows a lake in the basin, that lake keeps its water level.
        let has_water = nodes.iter().any(|node| lakes.level_m(*node).is_some());
        let is_mostly_gap = 2 * nodes.iter().filter(|node| grid.dem_heights[**node].is_nan()).count() > nodes.len();
        // The interpolated ground in a gap of the DEM is not a real dam.
        if floods && !has_water && !is_mostly_gap && !nodes.iter().copied().any(spills_over_gap) {
            lakes.add(level_m, nodes);
        }
    }
    is_closed
}

/// Whether the depression that consists of `nodes`, and spills at `level_m`, is only an artefact of the DEM.
fn is_behind_false_dam(grid: &RoutingGrid, flow: &Flow, nodes: &[usize], level_m: f32) -> bool {
    let by_height = |one: &usize, other: &usize| grid.heights[*one].total_cmp(&grid.heights[*other]);
    let Some(bottom) = nodes.iter().copied().min_by(by_height) else { return false };
    let half_depth_m = 0.5 * (grid.heights[bottom] + level_m);
    let mut outflow_path = std::iter::successors(Some(bottom), |node| flow.receiver(*node));
    let Some(sill) = outflow_path.find(|node| grid.heights[*node] >= level_m) else { return false };
    let catchment = flow.catchments[sill] as usize;

    // The sill may lie anywhere along a level crest, so the dam's thickness is measured from the depression's floor.
    let is_low = |node: usize| grid.heights[node] <= half_depth_m;
    let faces_low_ground = |node: usize| {
        let is_beyond_dam = |other: usize| is_low(other) && flow.spill_m[other] <= half_depth_m;
        let is_thin_towards = |step: IVec2| {
            (2..=THIN_NODES + 1).filter_map(|nodes| grid.neighbour(node, step * nodes)).any(is_beyond_dam)
        };
        is_low(node) && NEIGHBOURS_8.into_iter().any(is_thin_towards)
    };

    catchment > FILLED_AREA_RATIO * nodes.len()
        || (catchment > VALLEY_AREA_RATIO * nodes.len() && nodes.iter().copied().any(faces_low_ground))
        || (is_walled(grid, sill) && catchment as f32 > GORGE_AREA_RATIO * nodes.len() as f32)
}

/// Whether steep ground rises on two opposite sides of a node.
fn is_walled(grid: &RoutingGrid, node: usize) -> bool {
    let has_wall = |step: IVec2| {
        (1..=WALL_NODES).any(|nodes| {
            let run_m = ((step * nodes).as_dvec2() * grid.spacing_m()).length() as f32;
            let rise_m =
                grid.neighbour(node, step * nodes).map_or(0.0, |other| grid.heights[other] - grid.heights[node]);
            rise_m > WALL_M.max(WALL_SLOPE * run_m)
        })
    };
    NEIGHBOURS_8.into_iter().any(|step| has_wall(step) && has_wall(-step))
}
