//! Routes water from every land node to the sea, by flooding upward from the coast.
//!
//! This is Priority-Flood+ε (Barnes, Lehman and Mulla, 2014), followed by steepest descent on the filled heights.

use super::priority_flood::priority_flood;
use super::steepest_descent;
use crate::nodes::Nodes;

/// The ε: the rise given to each step across a flat or a filled basin, so that it still drains.
const EPSILON_M: f32 = 0.001;

/// The filled height of a land node that the flood has not reached. It is too high for any neighbour to drain to.
pub const UNREACHED: f32 = f32::MAX;
/// The filled height of a node that is excluded from the drainage.
pub const WALL: f32 = f32::INFINITY;

/// The entry of a node whose receiver is not fixed.
pub const FREE: u32 = u32::MAX;

pub struct Drainage {
    /// The land nodes in topological order: each node comes after its receiver.
    pub order: Vec<u32>,
    /// The receiver of each node, which is the node that it drains to. A sea node is its own receiver.
    pub receivers: Vec<u32>,
    /// The distance from each node to its receiver.
    pub lengths_m: Vec<f32>,
    /// The heights with every basin filled to its spill point.
    pub filled: Vec<f32>,
    /// The catchment area of each node.
    pub areas_km2: Vec<f32>,
}

#[inline(always)]
fn may_drain(fixed: &[u32], node: usize, to: usize) -> bool {
    fixed.get(node).is_none_or(|receiver| *receiver == FREE || *receiver as usize == to)
}

impl Drainage {
    /// Routes all land to the sea. Nodes below height 0 are sea, and every node on the grid's boundary must be sea.
    pub fn route(nodes: &Nodes) -> Self {
        Self::route_along(nodes, &[]).expect("all land drains")
    }

    /// Like [`Drainage::route`], but each node that has an entry other than [`FREE`] in `fixed` drains to that
    /// neighbour, whatever the heights are. Returns `None` if that leaves some land no way to the sea.
    pub fn route_along(nodes: &Nodes, fixed: &[u32]) -> Option<Self> {
        let heights = &nodes.heights;
        let count = nodes.heights.len();
        let mut drainage =
            Self::new(heights.iter().map(|height| if *height < 0.0 { 0.0 } else { UNREACHED }).collect());
        let mut shore = Vec::new();
        // Finding the few land nodes beside the sea first, in loops that vectorise, is faster than testing each node.
        let width = nodes.width;
        let is_sea: Vec<bool> = heights.iter().map(|height| *height < 0.0).collect();
        let mut is_coastal = vec![false; count - 2 * width - 2];
        for step in [0, 1, 2, width, width + 2, 2 * width, 2 * width + 1, 2 * width + 2] {
            is_coastal.iter_mut().zip(&is_sea[step..]).for_each(|(is_coastal, is_sea)| *is_coastal |= is_sea);
        }
        for (node, is_coastal) in (width + 1..).zip(is_coastal) {
            if (is_coastal & !is_sea[node])
                && nodes.neighbours(node).any(|(other, _)| is_sea[other] && may_drain(fixed, node, other))
            {
                drainage.filled[node] = heights[node].max(EPSILON_M);
                shore.push((drainage.filled[node], node));
            }
        }
        drainage.flood(nodes, shore, fixed);
        if drainage.order.len() != heights.iter().filter(|height| **height >= 0.0).count() {
            return None;
        }
        drainage.find_receivers(nodes, fixed);
        Some(drainage)
    }

    /// Routes the land to the given `outlets`, whose water levels are in `levels`. Every other entry of `levels` is
    /// [`UNREACHED`] for land or [`WALL`] for an excluded node, and the grid's whole boundary must be walls. Land that
    /// drains to no outlet is left out of `order`.
    pub fn route_to_outlets(nodes: &Nodes, levels: &[f32], outlets: &[u32]) -> Self {
        let mut drainage = Self::new(levels.to_vec());
        drainage.flood(nodes, outlets.iter().map(|outlet| (levels[*outlet as usize], *outlet as usize)), &[]);
        drainage.order.retain(|node| levels[*node as usize] == UNREACHED);
        drainage.find_receivers(nodes, &[]);
        drainage
    }

    fn new(filled: Vec<f32>) -> Self {
        let count = filled.len();
        let receivers = (0..count as u32).collect();
        Self { order: Vec::new(), receivers, lengths_m: vec![0.0; count], filled, areas_km2: Vec::new() }
    }

    fn flood(&mut self, nodes: &Nodes, outlets: impl IntoIterator<Item = (f32, usize)>, fixed: &[u32]) {
        self.order = priority_flood(
            &mut self.filled,
            outlets,
            |filled, node| nodes.neighbours_with(node, filled, |level| level == UNREACHED).map(|(other, _)| other),
            |filled, from, to| {
                if !may_drain(fixed, to, from) {
                    return None;
                }
                filled[to] = nodes.heights[to].max((filled[from] + EPSILON_M).max(filled[from].next_up()));
                Some(filled[to])
            },
        );
    }

    /// Finds each node's receiver by steepest descent, and then the catchment areas.
    fn find_receivers(&mut self, nodes: &Nodes, fixed: &[u32]) {
        let mut is_land = vec![false; self.filled.len()];
        self.upstream_order().for_each(|node| is_land[node] = true);
        steepest_descent::find(nodes, &self.filled, &is_land, &mut self.receivers, &mut self.lengths_m);
        for (node, &receiver) in fixed.iter().enumerate().filter(|(node, to)| is_land[*node] && **to != FREE) {
            self.receivers[node] = receiver;
            self.lengths_m[node] = nodes.position(node).distance(nodes.position(receiver as usize));
        }
        let cell_km2 = nodes.spacing_m * nodes.spacing_m / 1e6;
        self.areas_km2 = self.accumulate(|_| cell_km2);
    }

    /// Flow accumulation: returns, for each node, the sum of `local_value` over the node's catchment.
    pub fn accumulate(&self, local_value: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut sums = vec![0.0; self.filled.len()];
        for node in self.upstream_order().rev() {
            sums[node] += local_value(node);
            sums[self.receiver(node)] += sums[node];
        }
        sums
    }

    /// Returns, for each node, the donor with the largest catchment, or the node itself if it has no donor.
    pub fn main_donors(&self) -> Vec<u32> {
        let mut donors: Vec<u32> = (0..self.filled.len() as u32).collect();
        for node in self.upstream_order() {
            let receiver = self.receiver(node);
            let best = donors[receiver] as usize;
            if best == receiver || self.areas_km2[node] > self.areas_km2[best] {
                donors[receiver] = node as u32;
            }
        }
        donors
    }

    /// Iterates over the land nodes from the outlets upstream, so that each node comes after its receiver.
    pub fn upstream_order(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.order.iter().map(|node| *node as usize)
    }

    pub fn receiver(&self, node: usize) -> usize {
        self.receivers[node] as usize
    }

    /// Returns the slope from a land node to its receiver, on the filled heights.
    pub fn slope(&self, node: usize) -> f32 {
        (self.filled[node] - self.filled[self.receiver(node)]) / self.lengths_m[node].max(1.0)
    }
}
