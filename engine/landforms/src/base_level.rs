//! Computes the base level of each sample of a height map, and keeps erosion from cutting below it.
//!
//! A sample's base level is the lowest ground that the sample drains to.

use crate::nodes::DIRECTIONS;
use crate::waters::priority_flood::priority_flood;

/// A map with more samples than this is routed in square blocks. Each block is one node, with the height of its lowest
/// sample.
const MAX_NODES: usize = 1 << 22;
/// Erosion may remove this fraction of a sample's height above its base level without any limit. A deeper cut
/// approaches the base level asymptotically.
const FREE_FRACTION: f32 = 0.75;

pub struct BaseLevels {
    columns: usize,
    block_size: usize,
    width: usize,
    levels_m: Vec<f32>,
}

impl BaseLevels {
    /// `heights` holds rows of `columns` samples. Water leaves the map at its edges.
    pub fn new(heights: &[f32], columns: usize) -> Self {
        let block_size = heights.len().div_ceil(MAX_NODES).isqrt().max(1);
        let width = columns.div_ceil(block_size);
        let depth = (heights.len() / columns).div_ceil(block_size);
        let mut base = Self { columns, block_size, width, levels_m: vec![f32::MAX; width * depth] };
        for (index, height_m) in heights.iter().enumerate() {
            let node = base.node(index);
            base.levels_m[node] = base.levels_m[node].min(*height_m);
        }
        base.flood(depth);
        base
    }

    fn node(&self, sample: usize) -> usize {
        sample / self.columns / self.block_size * self.width + sample % self.columns / self.block_size
    }

    /// Visits the nodes in Priority-Flood order from the map's edges. Each node takes the base level of its lowest
    /// neighbour that has been visited, or its own height if that is lower.
    fn flood(&mut self, depth: usize) {
        let width = self.width;
        let heights = self.levels_m.clone();
        let lowest_m = heights.iter().copied().fold(f32::MAX, f32::min);
        let neighbours = |node: usize| {
            DIRECTIONS.into_iter().filter_map(move |(east, south)| {
                let column = (node % width).checked_add_signed(east).filter(|column| *column < width)?;
                Some((node / width).checked_add_signed(south).filter(|row| *row < depth)? * width + column)
            })
        };
        let priority = |node: usize| (heights[node] - lowest_m).min(f32::MAX);
        let mut is_reached: Vec<bool> =
            (0..heights.len()).map(|node| neighbours(node).count() < DIRECTIONS.len()).collect();
        let edge: Vec<usize> = (0..heights.len()).filter(|node| is_reached[*node]).collect();
        let order = priority_flood(
            &mut is_reached,
            edge.into_iter().map(|node| (priority(node), node)),
            |_, node| neighbours(node),
            |is_reached, _, to| (!std::mem::replace(&mut is_reached[to], true)).then(|| priority(to)),
        );
        let mut is_done = vec![false; heights.len()];
        for node in order.into_iter().map(|node| node as usize) {
            let downhill =
                neighbours(node).filter(|other| is_done[*other]).min_by(|a, b| heights[*a].total_cmp(&heights[*b]));
            self.levels_m[node] = downhill.map_or(heights[node], |downhill| heights[node].min(self.levels_m[downhill]));
            is_done[node] = true;
        }
    }

    /// Returns the height of a sample that erosion has changed from `before_m` to `after_m`, softly clamped so that it
    /// stays above the sample's base level.
    pub fn hold(&self, sample: usize, before_m: f32, after_m: f32) -> f32 {
        let base_m = self.levels_m[self.node(sample)];
        let reserve_m = (1.0 - FREE_FRACTION) * (before_m - base_m);
        let excess_m = base_m + reserve_m - after_m;
        if excess_m > 0.0 { base_m + reserve_m * reserve_m / (reserve_m + excess_m) } else { after_m }
    }
}
