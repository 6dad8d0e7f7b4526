//! Finds the water that a survey shows as level ground. A plain, a terrace or a mesa is level too, but only water has
//! banks nearly all the way around.

use super::grid::{AROUND, Grid, SIDES};
use super::lakes::Lakes;
use crate::dem::pyramid::Source;

/// Reprojection leaves a level surface this uneven.
const LEVEL_M: f32 = 0.005;
/// It needs this much open water: nodes whose neighbours are all level with them.
const FEWEST_OPEN: usize = 6;
const SMALLEST_KM2: f32 = 0.003;
/// A bank has risen by this much within so many nodes, and by this many steps of the map's rounding.
const BANK_M: f32 = 0.3;
const BANK_NODES: i32 = 3;
const BANK_STEPS: f32 = 1.5;
/// Of its rim, this share may lie at the map's edge or at a gap. Of the rest, this share may fall away, as at a dam, and
/// this share must be banks.
const MOST_UNKNOWN: f32 = 0.5;
const MOST_FALLING: f32 = 0.15;
const FEWEST_BANKS: f32 = 0.6;

pub fn find(grid: &Grid, source: &Source, lakes: &mut Lakes) {
    let heights = &grid.surveyed;
    let is_open = |node: usize| {
        let is_level = |other: usize| (heights[other] - heights[node]).abs() <= LEVEL_M;
        AROUND.iter().all(|step| grid.beside(node, *step).is_some_and(is_level))
    };
    let mut seen = vec![false; grid.count()];
    for first in 1..grid.count() {
        let level_m = heights[first];
        let may_be = level_m > 0.0 && (heights[first - 1] - level_m).abs() <= LEVEL_M && !seen[first];
        if !may_be || !is_open(first) {
            continue;
        }
        let nodes = grid.spread(first, &mut seen, |node| (heights[node] - level_m).abs() <= LEVEL_M);
        let is_large = nodes.len() as f32 * grid.node_km2() >= SMALLEST_KM2
            && nodes.iter().filter(|node| is_open(**node)).nth(FEWEST_OPEN - 1).is_some();
        if is_large && has_banks(grid, &nodes, level_m, BANK_M.max(BANK_STEPS * source.step_m)) {
            lakes.add(level_m, nodes);
        }
    }
}

fn has_banks(grid: &Grid, nodes: &[usize], level_m: f32, bank_m: f32) -> bool {
    let mut unknown = 0.0;
    let mut known = 0.0;
    let mut falling = 0.0;
    let mut banks = 0.0;
    for (node, side) in nodes.iter().flat_map(|node| SIDES.map(|side| (*node, side))) {
        let rise_m =
            |nodes: i32| grid.beside(node, side * nodes).map_or(f32::NAN, |other| grid.surveyed[other] - level_m);
        if rise_m(1).is_nan() {
            unknown += 1.0;
        } else if rise_m(1).abs() > LEVEL_M {
            known += 1.0;
            falling += f32::from(rise_m(1) < 0.0);
            banks += f32::from((1..=BANK_NODES).any(|nodes| rise_m(nodes) >= bank_m));
        }
    }
    unknown < MOST_UNKNOWN * (unknown + known) && falling < MOST_FALLING * known && banks > FEWEST_BANKS * known
}
