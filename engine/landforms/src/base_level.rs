//! The lowest ground that each sample of a map drains to. Water cannot cut below it.

use crate::nodes::WAYS;
use crate::waters::priority_flood::priority_flood;

/// A larger map is routed in blocks, each of which stands for its lowest sample.
const MOST_NODES: usize = 1 << 22;
/// A cut may take this share of the height above the base level freely. Beyond that it only ever nears it.
const FREE_SHARE: f32 = 0.75;

pub struct BaseLevels {
    columns: usize,
    block: usize,
    width: usize,
    levels_m: Vec<f32>,
}

impl BaseLevels {
    /// `heights` are rows of `columns` samples. Water leaves at the edge.
    pub fn new(heights: &[f32], columns: usize) -> Self {
        let block = heights.len().div_ceil(MOST_NODES).isqrt().max(1);
        let width = columns.div_ceil(block);
        let depth = (heights.len() / columns).div_ceil(block);
        let mut base = Self { columns, block, width, levels_m: vec![f32::MAX; width * depth] };
        for (index, height_m) in heights.iter().enumerate() {
            let node = base.node(index);
            base.levels_m[node] = base.levels_m[node].min(*height_m);
        }
        base.flood(depth);
        base
    }

    fn node(&self, sample: usize) -> usize {
        sample / self.columns / self.block * self.width + sample % self.columns / self.block
    }

    /// From the edge upward, each node takes the level of the lowest neighbour that has one.
    fn flood(&mut self, depth: usize) {
        let width = self.width;
        let heights = self.levels_m.clone();
        let lowest_m = heights.iter().copied().fold(f32::MAX, f32::min);
        let neighbours = |node: usize| {
            WAYS.into_iter().filter_map(move |(east, south)| {
                let column = (node % width).checked_add_signed(east).filter(|column| *column < width)?;
                Some((node / width).checked_add_signed(south).filter(|row| *row < depth)? * width + column)
            })
        };
        let priority = |node: usize| (heights[node] - lowest_m).min(f32::MAX);
        let mut is_reached: Vec<bool> = (0..heights.len()).map(|node| neighbours(node).count() < WAYS.len()).collect();
        let edge: Vec<usize> = (0..heights.len()).filter(|node| is_reached[*node]).collect();
        let order = priority_flood(
            &mut is_reached,
            edge.into_iter().map(|node| (priority(node), node)),
            |_, node| neighbours(node),
            |is_reached, _, to| (!std::mem::replace(&mut is_reached[to], true)).then(|| priority(to)),
        );
        let mut is_done = vec![false; heights.len()];
        for node in order.into_iter().map(|node| node as usize) {
            let below =
                neighbours(node).filter(|other| is_done[*other]).min_by(|a, b| heights[*a].total_cmp(&heights[*b]));
            self.levels_m[node] = below.map_or(heights[node], |below| heights[node].min(self.levels_m[below]));
            is_done[node] = true;
        }
    }

    /// The height of a sample that erosion has taken from `before_m` to `after_m`, held above its base level.
    pub fn hold(&self, sample: usize, before_m: f32, after_m: f32) -> f32 {
        let base_m = self.levels_m[self.node(sample)];
        let reserve_m = (1.0 - FREE_SHARE) * (before_m - base_m);
        let excess_m = base_m + reserve_m - after_m;
        if excess_m > 0.0 { base_m + reserve_m * reserve_m / (reserve_m + excess_m) } else { after_m }
    }
}
