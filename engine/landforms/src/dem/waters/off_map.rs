//! Finds the paths along which rivers that leave the DEM continue through the surroundings to the sea.

use crate::dem::pyramid::Surroundings;
use crate::nodes::DIRECTIONS;
use crate::waters::drainage::UNREACHED;
use glam::DVec2;

/// In the choice of a path's first node, each metre of distance costs as much as this many metres of height.
const DISTANCE_COST: f32 = 0.1;

/// Whether a world position lies beyond the map, and neither on the map nor in a gap within it.
pub fn is_beyond(surroundings: &Surroundings, at: DVec2) -> bool {
    let node = surroundings.node_at(at);
    !surroundings.is_on_map[node] && surroundings.drainage.filled[node] < UNREACHED
}

/// Returns the surroundings' nodes from near `at`, a position on the map's edge, down to the sea. The path is empty if
/// no node near `at` drains to the sea.
pub fn path_to_sea(surroundings: &Surroundings, at: DVec2) -> impl Iterator<Item = usize> {
    let Surroundings { origin, nodes, drainage, .. } = surroundings;
    let around =
        |node: usize| DIRECTIONS.map(|(east, south)| node.wrapping_add_signed(south * nodes.width as isize + east));
    let near = around(surroundings.node_at(at)).into_iter().flat_map(around).flat_map(around);
    let cost = |node: &usize| {
        nodes.heights[*node].max(0.0) + DISTANCE_COST * nodes.position(*node).distance((at - *origin).as_vec2())
    };
    let first = near.filter(|node| drainage.filled[*node] < UNREACHED).min_by(|a, b| cost(a).total_cmp(&cost(b)));
    std::iter::successors(first, |node| Some(drainage.receiver(*node)).filter(|receiver| receiver != node))
}
