//! Routes water from every land node to the sea, by flooding upward from the coast.
//!
//! This is Priority-Flood+ε (Barnes, Lehman and Mulla, 2014), followed by steepest descent on the filled heights.

use super::priority_flood::priority_flood;
use crate::nodes::Nodes;
use std::hint::select_unpredictable;

/// The ε: the rise given to each step across a flat or a filled basin, so that it still drains.
const CREEP_M: f32 = 0.001;

/// The level of land that the flood has not come to, which is out of any neighbour's reach.
pub const UNREACHED: f32 = f32::MAX;
/// The level of a node that takes no part.
pub const WALL: f32 = f32::INFINITY;

pub(crate) struct Drainage {
    /// The land nodes, each after the node that it drains to.
    pub order: Vec<u32>,
    /// The node that each drains to; a sea node has itself.
    pub receivers: Vec<u32>,
    pub lengths_m: Vec<f32>,
    /// The heights with every basin filled to its spill point.
    pub filled: Vec<f32>,
    pub areas_km2: Vec<f32>,
}

impl Drainage {
    /// Nodes below 0 are sea, as the whole rim must be.
    pub fn route(nodes: &Nodes) -> Self {
        let heights = &nodes.heights;
        let count = nodes.heights.len();
        let mut drainage =
            Self::new(heights.iter().map(|height| if *height < 0.0 { 0.0 } else { UNREACHED }).collect());
        let mut shore = Vec::new();
        for node in (0..count).filter(|node| heights[*node] >= 0.0) {
            let sea_in =
                |first: usize| heights[first - 1..=first + 1].iter().fold(false, |sea, height| sea | (*height < 0.0));
            if (sea_in(node - nodes.width) | sea_in(node) | sea_in(node + nodes.width))
                && nodes.neighbours(node).any(|(other, _)| heights[other] < 0.0)
            {
                drainage.filled[node] = heights[node].max(CREEP_M);
                shore.push((drainage.filled[node], node));
            }
        }
        drainage.flood(nodes, shore);
        assert_eq!(
            drainage.order.len(),
            heights.iter().filter(|height| **height >= 0.0).count(),
            "land that does not drain"
        );
        drainage.descend(nodes);
        drainage
    }

    /// Water leaves by outlets, which have a level in `levels`. The other nodes are [`UNREACHED`] or a [`WALL`], as the
    /// whole rim must be. Land that no outlet drains is left out of the order.
    pub fn towards(nodes: &Nodes, levels: &[f32], outlets: &[u32]) -> Self {
        let mut drainage = Self::new(levels.to_vec());
        drainage.flood(nodes, outlets.iter().map(|outlet| (levels[*outlet as usize], *outlet as usize)));
        drainage.order.retain(|node| levels[*node as usize] == UNREACHED);
        drainage.descend(nodes);
        drainage
    }

    fn new(filled: Vec<f32>) -> Self {
        let count = filled.len();
        let receivers = (0..count as u32).collect();
        Self { order: Vec::new(), receivers, lengths_m: vec![0.0; count], filled, areas_km2: Vec::new() }
    }

    fn flood(&mut self, nodes: &Nodes, outlets: impl IntoIterator<Item = (f32, usize)>) {
        self.order = priority_flood(
            &mut self.filled,
            outlets,
            |filled, node| nodes.neighbours_with(node, filled, |level| level == UNREACHED).map(|(other, _)| other),
            |filled, from, to| {
                filled[to] = nodes.heights[to].max((filled[from] + CREEP_M).max(filled[from].next_up()));
                Some(filled[to])
            },
        );
    }

    /// Finds the receivers and the catchments.
    fn descend(&mut self, nodes: &Nodes) {
        // The flood's order jumps about in memory.
        let mut is_land = vec![false; self.filled.len()];
        self.upward().for_each(|node| is_land[node] = true);
        let in_memory_order = (0..is_land.len()).filter(|node| is_land[*node]);
        for node in in_memory_order {
            let level = self.filled[node];
            let mut steepest = (0.0, node as u32, 0.0);
            for (other, length_m) in nodes.neighbours_with(node, &self.filled, |filled| filled < level) {
                let fall = (level - self.filled[other]) / length_m;
                steepest = select_unpredictable(fall > steepest.0, (fall, other as u32, length_m), steepest);
            }
            (_, self.receivers[node], self.lengths_m[node]) = steepest;
        }
        let cell_km2 = nodes.spacing_m * nodes.spacing_m / 1e6;
        self.areas_km2 = self.gather(|_| cell_km2);
    }

    /// The sum of `own` over each node's catchment.
    pub fn gather(&self, own: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut sums = vec![0.0; self.filled.len()];
        for node in self.upward().rev() {
            sums[node] += own(node);
            sums[self.receiver(node)] += sums[node];
        }
        sums
    }

    /// For each node, the donor with the largest catchment, or itself if it has none.
    pub fn main_donors(&self) -> Vec<u32> {
        let mut donors: Vec<u32> = (0..self.filled.len() as u32).collect();
        for node in self.upward() {
            let below = self.receiver(node);
            let best = donors[below] as usize;
            if best == below || self.areas_km2[node] > self.areas_km2[best] {
                donors[below] = node as u32;
            }
        }
        donors
    }

    pub fn upward(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.order.iter().map(|node| *node as usize)
    }

    pub fn receiver(&self, node: usize) -> usize {
        self.receivers[node] as usize
    }

    /// The slope of the water's way out of a land node.
    pub fn fall(&self, node: usize) -> f32 {
        (self.filled[node] - self.filled[self.receiver(node)]) / self.lengths_m[node].max(1.0)
    }
}
