//! Finds the neighbour to which each node's slope is steepest, for several nodes of a row at once.

use crate::nodes::{DIRECTIONS, Nodes, OffsetRow};
use std::hint::select_unpredictable;

/// The number of nodes that are processed, or skipped as sea, together.
const RUN: usize = 16;

/// Writes the receiver of each land node, and the distance to it. A node with no lower neighbour is its own receiver. No
/// land may lie on the grid's boundary.
pub(super) fn find(nodes: &Nodes, levels: &[f32], is_land: &[bool], receivers: &mut [u32], lengths_m: &mut [f32]) {
    let width = nodes.width;
    let mut rows: [OffsetRow; 3] = Default::default();
    for south in 0..nodes.depth {
        rows.rotate_left(1);
        nodes.load_offsets(south, &mut rows[2]);
        for column in (1..width - 1).step_by(RUN).filter(|_| south >= 2) {
            let first = (south - 1) * width + column;
            let count = RUN.min(width - 1 - column);
            if !is_land[first..][..count].contains(&true) {
                continue;
            }
            // A whole run gets a loop of constant length, which needs no scalar remainder.
            let (steps, lengths) = if count == RUN {
                of_run(nodes, levels, &rows, [first, column], RUN)
            } else {
                of_run(nodes, levels, &rows, [first, column], count)
            };
            for lane in (0..count).filter(|lane| is_land[first + lane]) {
                receivers[first + lane] = ((first + lane) as u32).wrapping_add_signed(steps[lane]);
                lengths_m[first + lane] = lengths[lane];
            }
        }
    }
}

/// Returns the step from each of `count` nodes to its receiver's index, and the distance to that receiver.
#[inline(always)]
fn of_run(
    nodes: &Nodes,
    levels: &[f32],
    rows: &[OffsetRow; 3],
    [first, column]: [usize; 2],
    count: usize,
) -> ([i32; RUN], [f32; RUN]) {
    let [mut steepest, mut lengths_m] = [[0.0; RUN]; 2];
    let mut steps = [0; RUN];
    let links = &nodes.links()[first..][..count];
    let [own_levels, own_xs, own_zs] = [&levels[first..], &rows[1].xs[column..], &rows[1].zs[column..]];
    let [own_levels, own_xs, own_zs] = [&own_levels[..count], &own_xs[..count], &own_zs[..count]];
    for (direction, (east, south)) in DIRECTIONS.into_iter().enumerate() {
        let step = south * nodes.width as isize + east;
        let (row, column) = (&rows[(1 + south) as usize], column.wrapping_add_signed(east));
        let levels = &levels[first.wrapping_add_signed(step)..][..count];
        let [xs, zs] = [&row.xs[column..][..count], &row.zs[column..][..count]];
        for lane in 0..count.min(RUN) {
            let x = east as f32 + xs[lane] - own_xs[lane];
            let z = south as f32 + zs[lane] - own_zs[lane];
            let length_m = (x * x + z * z).sqrt() * nodes.spacing_m;
            let slope = (own_levels[lane] - levels[lane]) / length_m;
            let is_steeper = (u32::from(links[lane]) & (1 << direction) != 0) & (slope > steepest[lane]);
            steepest[lane] = select_unpredictable(is_steeper, slope, steepest[lane]);
            lengths_m[lane] = select_unpredictable(is_steeper, length_m, lengths_m[lane]);
            steps[lane] = select_unpredictable(is_steeper, step as i32, steps[lane]);
        }
    }
    (steps, lengths_m)
}
