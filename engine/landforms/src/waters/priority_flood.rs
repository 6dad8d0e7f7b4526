//! The Priority-Flood algorithm (Barnes, Lehman and Mulla, 2014): visit a graph from its outlets inward, always
//! continuing from the lowest node that has been reached.

use super::bucket_queue::BucketQueue;

/// Floods a graph, and returns its nodes in the order in which they were visited.
///
/// - `outlets` are the starting nodes, each with its priority. A priority is a height, and may not be negative.
/// - `neighbours` lists the nodes to try from a visited node.
/// - `try_reach(state, from, to)` updates `state` for that step and returns the priority of `to`, or `None` if `to` was
///   reached before or takes no part.
#[inline]
pub fn priority_flood<State, Neighbours: Iterator<Item = usize>>(
    state: &mut State,
    outlets: impl IntoIterator<Item = (f32, usize)>,
    neighbours: impl Fn(&State, usize) -> Neighbours,
    try_reach: impl Fn(&mut State, usize, usize) -> Option<f32>,
) -> Vec<u32> {
    let mut queue = BucketQueue::default();
    outlets.into_iter().for_each(|(priority, node)| queue.push(priority, node));
    let mut order = Vec::new();
    while let Some(node) = queue.pop() {
        order.push(node as u32);
        for neighbour in neighbours(state, node) {
            if let Some(priority) = try_reach(state, node, neighbour) {
                queue.push(priority, neighbour);
            }
        }
    }
    order
}
