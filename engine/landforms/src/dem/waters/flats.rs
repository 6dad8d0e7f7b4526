//! Finds the lakes that a DEM shows as flat ground. A plain, a terrace or a mesa is flat too, but only water has banks
//! nearly all around it.

use super::grid::{NEIGHBOURS_4, NEIGHBOURS_8, RoutingGrid};
use super::lakes::Lakes;
use crate::dem::pyramid::Source;

/// Heights that differ by no more than this count as equal, because reprojection leaves a flat surface this uneven.
const FLAT_TOLERANCE_M: f32 = 0.005;
/// A lake needs this many interior nodes, which are nodes whose eight neighbours all have the same height as they do.
const MIN_INTERIOR_NODES: usize = 6;
const MIN_AREA_KM2: f32 = 0.003;
/// The ground beside a lake is a bank if it rises by this much, and by `BANK_STEPS` of the DEM's quantisation steps,
/// within `BANK_NODES` nodes.
const BANK_M: f32 = 0.3;
const BANK_NODES: i32 = 3;
const BANK_STEPS: f32 = 1.5;
/// The max fraction of a lake's perimeter that lies at the DEM's edge or at a gap.
const MAX_UNKNOWN_FRACTION: f32 = 0.5;
/// The max fraction of the rest of the perimeter where the ground falls away, as it does at a dam.
const MAX_FALLING_FRACTION: f32 = 0.15;
/// The min fraction of the rest of the perimeter that is banks.
const MIN_BANK_FRACTION: f32 = 0.6;

pub fn find(grid: &RoutingGrid, source: &Source, lakes: &mut Lakes) {
    let heights = &grid.dem_heights;
    let is_interior = |node: usize| {
        let is_level = |other: usize| (heights[other] - heights[node]).abs() <= FLAT_TOLERANCE_M;
        NEIGHBOURS_8.iter().all(|step| grid.neighbour(node, *step).is_some_and(is_level))
    };
    let mut seen = vec![false; grid.count()];
    for first in 1..grid.count() {
        let level_m = heights[first];
        let is_candidate = (level_m > 0.0 || grid.is_sunken(first))
            && (heights[first - 1] - level_m).abs() <= FLAT_TOLERANCE_M
            && !seen[first];
        if !is_candidate || !is_interior(first) {
            continue;
        }
        let nodes = grid.flood_fill(first, &mut seen, |node| (heights[node] - level_m).abs() <= FLAT_TOLERANCE_M);
        let is_large = nodes.len() as f32 * grid.node_km2() >= MIN_AREA_KM2
            && nodes.iter().filter(|node| is_interior(**node)).nth(MIN_INTERIOR_NODES - 1).is_some();
        if is_large && has_banks(grid, &nodes, level_m, BANK_M.max(BANK_STEPS * source.quantisation_m)) {
            lakes.add(level_m, nodes);
        }
    }
}

fn has_banks(grid: &RoutingGrid, nodes: &[usize], level_m: f32, bank_m: f32) -> bool {
    let mut unknown = 0.0;
    let mut known = 0.0;
    let mut falling = 0.0;
    let mut banks = 0.0;
    for (node, side) in nodes.iter().flat_map(|node| NEIGHBOURS_4.map(|side| (*node, side))) {
        let rise_m =
            |nodes: i32| grid.neighbour(node, side * nodes).map_or(f32::NAN, |other| grid.dem_heights[other] - level_m);
        if rise_m(1).is_nan() {
            unknown += 1.0;
        } else if rise_m(1).abs() > FLAT_TOLERANCE_M {
            known += 1.0;
            falling += f32::from(rise_m(1) < 0.0);
            banks += f32::from((1..=BANK_NODES).any(|nodes| rise_m(nodes) >= bank_m));
        }
    }
    unknown < MAX_UNKNOWN_FRACTION * (unknown + known)
        && falling < MAX_FALLING_FRACTION * known
        && banks > MIN_BANK_FRACTION * known
}
