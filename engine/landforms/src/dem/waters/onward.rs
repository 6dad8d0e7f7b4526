//! The ways by which rivers that leave the map go on to the sea.

use crate::dem::pyramid::Surroundings;
use crate::nodes::WAYS;
use crate::waters::drainage::UNREACHED;
use glam::DVec2;

/// A node is a better start by this many metres of height for each that it is nearer.
const NEARNESS: f32 = 0.1;

/// Whether a place lies beyond the map, and not on it or in a gap within it.
pub fn is_beyond(land: &Surroundings, at: DVec2) -> bool {
    let node = land.node_at(at);
    !land.is_known[node] && land.drainage.filled[node] < UNREACHED
}

/// The nodes from beside a place on the map's edge to the sea. Empty if there is no way.
pub fn way_from(land: &Surroundings, at: DVec2) -> impl Iterator<Item = usize> {
    let Surroundings { origin, nodes, drainage, .. } = land;
    let around = |node: usize| WAYS.map(|(east, south)| node.wrapping_add_signed(south * nodes.width as isize + east));
    let near = around(land.node_at(at)).into_iter().flat_map(around).flat_map(around);
    let cost = |node: &usize| {
        nodes.heights[*node].max(0.0) + NEARNESS * nodes.position(*node).distance((at - *origin).as_vec2())
    };
    let first = near.filter(|node| drainage.filled[*node] < UNREACHED).min_by(|a, b| cost(a).total_cmp(&cost(b)));
    std::iter::successors(first, |node| Some(drainage.receiver(*node)).filter(|below| below != node))
}
