//! Tells closed basins, which hold lakes, from the hollows behind a survey's false dams, which rivers breach. A gorge that is
//! narrower than a cell looks like such a dam, however deep the hollow above it.

use super::flow::Flow;
use super::grid::{AROUND, Grid};
use super::lakes::Lakes;
use crate::dem::pyramid::Source;
use glam::IVec2;

/// A basin is deeper than each of these: metres, steps of the map's rounding, and a share of the grid's spacing.
const SHALLOWEST_M: f32 = 6.0;
const SHALLOWEST_STEPS: f32 = 2.5;
const SHALLOWEST_NODES: f32 = 0.15;
/// It is still half that deep this many nodes from its deep place, all around.
const RADIUS: i32 = 3;

/// A hollow that drains this many times its own area would be full of water or gravel, and the survey would show that.
const OVERRUN_AREAS: usize = 30;
/// Its sill is in a gorge if the ground on both sides rises this steeply, and this far, within so many nodes. A crater's rim
/// may be as jagged, but a crater drains less than this many times its area.
const WALL_SLOPE: f32 = 0.35;
const WALL_M: f32 = 10.0;
const WALL_NODES: i32 = 3;
const GORGE_AREAS: f32 = 1.5;
/// Or its dam is a wall across a valley: this many nodes thick at half the hollow's depth, below this many times its area.
const THIN_NODES: i32 = 4;
const VALLEY_AREAS: usize = 3;

/// Returns, for each node, whether it lies in a closed basin. With `floods`, adds a lake to each of those that has none.
pub fn find(grid: &Grid, flow: &Flow, source: &Source, floods: bool, lakes: &mut Lakes) -> Vec<bool> {
    let spacing_m = grid.spacing_m().max_element() as f32;
    let least_m = SHALLOWEST_M.max(SHALLOWEST_STEPS * source.step_m).max(SHALLOWEST_NODES * spacing_m);
    let depth_m = |node: usize| flow.spill_m[node] - grid.heights[node];
    let is_wide = |node: usize| {
        AROUND.iter().all(|step| grid.beside(node, *step * RADIUS).is_some_and(|other| depth_m(other) > 0.5 * least_m))
    };
    let spills_over_gap = |node: usize| {
        let is_sill = |other: usize| grid.heights[other] == flow.spill_m[node] && grid.surveyed[other].is_nan();
        AROUND.iter().filter_map(|step| grid.beside(node, *step)).any(is_sill)
    };
    let mut seen = vec![false; grid.count()];
    let mut is_closed = vec![false; grid.count()];
    for first in (0..grid.count()).filter(|node| grid.heights[*node] >= 0.0 && depth_m(*node) > least_m) {
        if seen[first] || !is_wide(first) {
            continue;
        }
        let level_m = flow.spill_m[first];
        let nodes = grid.spread(first, &mut seen, |node| flow.spill_m[node] == level_m && depth_m(node) > 0.0);
        if is_behind_false_dam(grid, flow, &nodes, level_m) {
            continue;
        }
        nodes.iter().for_each(|node| is_closed[*node] = true);
        // Where the map shows water, that is where the water stands.
        let has_water = nodes.iter().any(|node| lakes.level_m(*node).is_some());
        let is_made_up = 2 * nodes.iter().filter(|node| grid.surveyed[**node].is_nan()).count() > nodes.len();
        // The filling of a gap is no true dam.
        if floods && !has_water && !is_made_up && !nodes.iter().copied().any(spills_over_gap) {
            lakes.add(level_m, nodes);
        }
    }
    is_closed
}

/// For the `nodes` of a hollow that spills at `level_m`.
fn is_behind_false_dam(grid: &Grid, flow: &Flow, nodes: &[usize], level_m: f32) -> bool {
    let by_height = |one: &usize, other: &usize| grid.heights[*one].total_cmp(&grid.heights[*other]);
    let Some(bottom) = nodes.iter().copied().min_by(by_height) else { return false };
    let half_way_m = 0.5 * (grid.heights[bottom] + level_m);
    let mut way_out = std::iter::successors(Some(bottom), |node| flow.receiver(*node));
    let Some(sill) = way_out.find(|node| grid.heights[*node] >= level_m) else { return false };
    let catchment = flow.catchments[sill] as usize;

    // The sill may lie anywhere along a level crest, so the dam's thickness is measured from the hollow's floor.
    let is_low = |node: usize| grid.heights[node] <= half_way_m;
    let faces_low_ground = |node: usize| {
        let is_beyond_dam = |other: usize| is_low(other) && flow.spill_m[other] <= half_way_m;
        let is_thin_towards =
            |step: IVec2| (2..=THIN_NODES + 1).filter_map(|nodes| grid.beside(node, step * nodes)).any(is_beyond_dam);
        is_low(node) && AROUND.into_iter().any(is_thin_towards)
    };

    catchment > OVERRUN_AREAS * nodes.len()
        || (catchment > VALLEY_AREAS * nodes.len() && nodes.iter().copied().any(faces_low_ground))
        || (is_walled(grid, sill) && catchment as f32 > GORGE_AREAS * nodes.len() as f32)
}

/// Whether steep ground rises on two opposite sides of a node.
fn is_walled(grid: &Grid, node: usize) -> bool {
    let has_wall = |step: IVec2| {
        (1..=WALL_NODES).any(|nodes| {
            let run_m = ((step * nodes).as_dvec2() * grid.spacing_m()).length() as f32;
            let rise_m = grid.beside(node, step * nodes).map_or(0.0, |other| grid.heights[other] - grid.heights[node]);
            rise_m > WALL_M.max(WALL_SLOPE * run_m)
        })
    };
    AROUND.into_iter().any(|step| has_wall(step) && has_wall(-step))
}
