//! Finds a way across a lake that keeps to the water, round its headlands and islands.

use crate::geometry::lines::lifted;
use crate::geometry::shores::Shores;
use glam::{DVec3, IVec2, Vec3Swizzles};
use std::collections::HashMap;

/// The search grid has about this many cells between the two ends, but none smaller than `MIN_CELL_M`.
const CELLS: f64 = 50.0;
const MIN_CELL_M: f64 = 15.0;
/// A step on land costs this many steps on water. Land is not forbidden, since the ends lie on the shore.
const LAND_COST: u32 = 12;
const STEP_COST: f32 = 100.0;

/// Returns the points between `from` and `to`, without those two.
pub fn between(shores: &Shores, from: DVec3, to: DVec3) -> Vec<DVec3> {
    let cell_m = (from.xz().distance(to.xz()) / CELLS).max(MIN_CELL_M);
    let position = |cell: IVec2| from.xz() + cell.as_dvec2() * cell_m;
    let goal = ((to - from).xz() / cell_m).round().as_ivec2();
    let mut wet = HashMap::new();
    let steps = |cell: &IVec2| {
        let offsets =
            (0..9).map(|index| IVec2::new(index % 3 - 1, index / 3 - 1)).filter(|offset| *offset != IVec2::ZERO);
        let step = |offset: IVec2| {
            let next = cell + offset;
            let is_wet = *wet.entry(next).or_insert_with(|| shores.contains(position(next), 0.0));
            (next, (STEP_COST * offset.as_vec2().length()) as u32 * if is_wet { 1 } else { LAND_COST })
        };
        offsets.map(step).collect::<Vec<_>>()
    };
    let remaining = |cell: &IVec2| (0.99 * STEP_COST * (goal - cell).as_vec2().length()) as u32;
    let (path, _) =
        pathfinding::prelude::astar(&IVec2::ZERO, steps, remaining, |cell| *cell == goal).unwrap_or_default();
    // Averaging neighbours takes the staircase out of the path.
    path.array_windows().map(|[a, b, c]| lifted((position(*a) + position(*b) + position(*c)) / 3.0, to.y)).collect()
}
