//! Least-cost routes over a continent's nodes, by Dijkstra's algorithm (1959).

use crate::nodes::Nodes;
use crate::polylines::PolylineIndex;
use glam::Vec2;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Hillsides steeper than this many times the road grade get no switchbacks, and so no road.
const STEEPEST_GRADES: f32 = 2.6;
/// Nodes searched before a village is given up as out of reach.
const PATIENCE: usize = 9000;
/// Lower nodes are left to the sea.
const LOWEST_NODE_M: f32 = 1.4;
/// A node this near to a river's edge needs a bridge: a third of the nodes' spacing.
const RIVERSIDE_M: f32 = 55.0;
// Costs are in metres of level road.
const BRIDGE_COST_M: u16 = 700;
/// For each metre of a river's half width.
const SPAN_COST_M: f32 = 25.0;
/// What a metre at the steepest grade costs on top. It grows with the square of the grade.
const CLIMB_COST_M: f32 = 1.5;
const CLOSED: u16 = u16::MAX;

pub(super) struct Router {
    grade: f32,
    /// The extra cost of passing each node, in metres of level road.
    tolls: Vec<u16>,
    /// A factor on the cost of reaching each node, if any. It keeps roads on a plain from running straight.
    pub going: Vec<f32>,
    /// Whether a road already passes each node.
    pub served: Vec<bool>,
    /// For each node of the current search, its cost and the node before it.
    reached: Vec<(f32, u32)>,
}

impl Router {
    pub fn new(nodes: &Nodes, polylines: &PolylineIndex, flooded: &[bool], grade: f32) -> Self {
        let count = flooded.len();
        let mut tolls: Vec<u16> =
            nodes.heights.iter().map(|height| if *height < LOWEST_NODE_M { CLOSED } else { 0 }).collect();
        let river_points = polylines.lines().filter(|(line, _)| line.kind().is_river()).flat_map(|(_, points)| points);
        for point in river_points.step_by(2) {
            for (node, _) in nodes.bilinear(point.at).into_iter().flatten() {
                if nodes.position(node).distance(point.at) < RIVERSIDE_M + point.half_width_m {
                    tolls[node] = tolls[node].max(BRIDGE_COST_M + (SPAN_COST_M * point.half_width_m) as u16);
                }
            }
        }
        for node in (0..count).filter(|node| flooded[*node]) {
            nodes.neighbours(node).for_each(|(other, _)| tolls[other] = CLOSED);
        }
        Self { grade, tolls, going: Vec::new(), served: vec![false; count], reached: vec![(f32::MAX, 0); count] }
    }

    /// Dry, and clear of rivers and lakes.
    pub fn is_clear(&self, node: usize) -> bool {
        self.tolls[node] == 0
    }

    pub fn close(&mut self, node: usize) {
        self.tolls[node] = CLOSED;
    }

    /// Closes the inner node of `path` that is nearest to where its road could not be built.
    pub fn avoid(&mut self, nodes: &Nodes, path: &[usize], trouble: Vec2) {
        let gap = |node: &&usize| nodes.position(**node).distance(trouble) as u32;
        if let Some(node) = path.get(1..path.len() - 1).into_iter().flatten().min_by_key(gap) {
            self.close(*node);
        }
    }

    /// Notes that a road now runs along `path`.
    pub fn serve(&mut self, path: &[usize]) {
        path.iter().for_each(|node| self.served[*node] = self.is_clear(*node));
    }

    /// The cheapest way from `start` to any served node.
    pub fn route(&mut self, nodes: &Nodes, start: usize) -> Option<Vec<usize>> {
        let mut open = BinaryHeap::from([Reverse((0, start))]);
        let mut touched = vec![start];
        let mut goal = None;
        self.reached[start] = (0.0, start as u32);
        // Costs are not negative, so their bits sort as they do.
        while let Some(Reverse((bits, node))) = open.pop().filter(|_| touched.len() < PATIENCE) {
            let cost = f32::from_bits(bits);
            if cost > self.reached[node].0 {
                continue;
            }
            if self.served[node] {
                goal = Some(node);
                break;
            }
            for (next, length_m) in nodes.neighbours(node).filter(|(next, _)| self.tolls[*next] != CLOSED) {
                let grades = (nodes.heights[next] - nodes.heights[node]).abs() / length_m / self.grade;
                let length_m = self.going.get(next).map_or(length_m, |going| length_m * going);
                let cost = cost + length_m * (1.0 + CLIMB_COST_M * grades * grades) + f32::from(self.tolls[next]);
                if grades < STEEPEST_GRADES && cost < self.reached[next].0 {
                    touched.extend((self.reached[next].0 == f32::MAX).then_some(next));
                    self.reached[next] = (cost, node as u32);
                    open.push(Reverse((cost.to_bits(), next)));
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
