//! Finds least-cost routes for roads over a region's nodes, by Dijkstra's algorithm (1959).

use crate::nodes::Nodes;
use crate::polylines::PolylineIndex;
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A hillside steeper than this multiple of the road grade is too steep for switchbacks, so no road climbs it.
const MAX_RELATIVE_GRADE: f32 = 2.6;
/// The number of nodes that are searched before a village counts as unreachable.
pub(super) const MAX_SEARCHED_NODES: usize = 9000;
/// A node lower than this is too near to sea level for a road.
const MIN_NODE_HEIGHT_M: f32 = 1.4;
/// A node this near to a river's edge needs a bridge. The distance is a third of the nodes' spacing.
const RIVERSIDE_M: f32 = 55.0;
// Costs are in metres of flat road.
const BRIDGE_COST_M: u16 = 700;
/// The extra cost of a bridge for each metre of the river's half width.
const SPAN_COST_M: f32 = 25.0;
/// The extra cost of one metre at the maximum road grade. It grows with the square of the grade.
const CLIMB_COST_M: f32 = 1.5;
const CLOSED: u16 = u16::MAX;

pub(super) struct Router {
    grade: f32,
    /// The extra cost of passing each node, in metres of flat road, or [`CLOSED`] for an impassable node.
    penalties: Vec<u16>,
    /// A factor on the cost of reaching each node, or empty for none. It keeps roads on a plain from running straight.
    pub cost_factors: Vec<f32>,
    /// Whether a road already passes each node.
    pub is_connected: Vec<bool>,
    /// For each node that the current search has reached, its cost and its predecessor.
    reached: Vec<(f32, u32)>,
}

impl Router {
    pub fn new(nodes: &Nodes, polylines: &PolylineIndex, flooded: &[bool], grade: f32) -> Self {
        let count = flooded.len();
        let mut penalties: Vec<u16> =
            nodes.heights.iter().map(|height| if *height < MIN_NODE_HEIGHT_M { CLOSED } else { 0 }).collect();
        let river_points = polylines.lines().filter(|(line, _)| line.kind().is_river()).flat_map(|(_, points)| points);
        for point in river_points.step_by(2) {
            for (node, _) in nodes.bilinear(point.at).into_iter().flatten() {
                if nodes.position(node).distance(point.at) < RIVERSIDE_M + point.half_width_m {
                    penalties[node] = penalties[node].max(BRIDGE_COST_M + (SPAN_COST_M * point.half_width_m) as u16);
                }
            }
        }
        for node in (0..count).filter(|node| flooded[*node]) {
            nodes.neighbours(node).for_each(|(other, _)| penalties[other] = CLOSED);
        }
        Self {
            grade,
            penalties,
            cost_factors: Vec::new(),
            is_connected: vec![false; count],
            reached: vec![(f32::MAX, 0); count],
        }
    }

    /// Whether `node` is dry land that is clear of rivers and lakes, and has not been closed.
    pub fn is_clear(&self, node: usize) -> bool {
        self.penalties[node] == 0
    }

    pub fn close(&mut self, node: usize) {
        self.penalties[node] = CLOSED;
    }

    pub fn is_open(&self, node: usize) -> bool {
        self.penalties[node] != CLOSED
    }

    /// Closes the interior node of `path` that is nearest to `failed_at`, where the road could not be built. Returns
    /// that node with its former penalty.
    pub fn avoid(&mut self, nodes: &Nodes, path: &[usize], failed_at: Vec2) -> Option<(usize, u16)> {
        let distance_m = |node: &&usize| nodes.position(**node).distance(failed_at) as u32;
        let node = *path.get(1..path.len() - 1)?.iter().min_by_key(distance_m)?;
        Some((node, std::mem::replace(&mut self.penalties[node], CLOSED)))
    }

    /// Undoes [`Router::avoid`].
    pub fn reopen(&mut self, (node, penalty): (usize, u16)) {
        self.penalties[node] = penalty;
    }

    /// Records that a road runs along `path`, so that later routes may end on its clear nodes.
    pub fn mark_connected(&mut self, path: &[usize]) {
        path.iter().for_each(|node| self.is_connected[*node] = self.is_clear(*node));
    }

    /// Returns the cheapest path from `start` to any node that is connected to the road network.
    pub fn route(&mut self, nodes: &Nodes, start: usize) -> Option<Vec<usize>> {
        let is_connected = std::mem::take(&mut self.is_connected);
        let path = self.route_to(nodes, start, self.grade, MAX_SEARCHED_NODES, |node| is_connected[node]);
        self.is_connected = is_connected;
        path
    }

    /// Returns the cheapest path for a road of this `grade` from `start` to a goal, searching at most `max_nodes`.
    pub fn route_to(
        &mut self,
        nodes: &Nodes,
        start: usize,
        grade: f32,
        max_nodes: usize,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<Vec<usize>> {
        let mut open = BinaryHeap::from([Reverse(start as u64)]);
        let mut touched = vec![start];
        let mut goal = None;
        self.reached[start] = (0.0, start as u32);
        // An entry has the cost above the node. Costs are not negative, so their bit patterns sort in the same order.
        while let Some(Reverse(entry)) = open.pop().filter(|_| touched.len() < max_nodes) {
            let (cost, node) = (f32::from_bits((entry >> 32) as u32), entry as u32 as usize);
            if cost > self.reached[node].0 {
                continue;
            }
            if is_goal(node) {
                goal = Some(node);
                break;
            }
            for (next, length_m) in nodes.neighbours(node).filter(|(next, _)| self.penalties[*next] != CLOSED) {
                let relative_grade = (nodes.heights[next] - nodes.heights[node]).abs() / length_m / grade;
                let length_m = self.cost_factors.get(next).map_or(length_m, |factor| length_m * factor);
                let cost = cost
                    + length_m * (1.0 + CLIMB_COST_M * relative_grade * relative_grade)
                    + f32::from(self.penalties[next]);
                if relative_grade < MAX_RELATIVE_GRADE && cost < self.reached[next].0 {
                    touched.extend((self.reached[next].0 == f32::MAX).then_some(next));
                    self.reached[next] = (cost, node as u32);
                    open.push(Reverse(u64::from(cost.to_bits()) << 32 | next as u64));
                }
            }
        }
        let back = |node: &usize| (*node != start).then(|| self.reached[*node].1 as usize);
        let mut path: Vec<usize> = std::iter::successors(goal, back).collect();
        path.reverse();
        touched.into_iter().for_each(|node| self.reached[node].0 = f32::MAX);
        goal.map(|_| path)
    }
}
