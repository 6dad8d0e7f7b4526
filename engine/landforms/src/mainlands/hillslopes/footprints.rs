//! Culls the shapes of the surface against a row of sample blocks, sixteen shapes at a time.

use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::{at_least, at_most};

const LANES: usize = 16;
/// Added to every reach, to cover rounding errors.
const SLACK_M: f32 = 0.1;

/// Where the samples of a row of blocks lie.
pub struct RowExtent {
    /// The box around the first block's samples. Shifted east by a multiple of `block_m`, it holds any other block's.
    pub first: [Vec2; 2],
    pub block_m: f32,
    pub blocks: usize,
}

/// The bounding boxes of consecutive shapes, and how far beyond its box each shape has any effect.
#[derive(Clone)]
struct Group {
    low: [[f32; LANES]; 2],
    high: [[f32; LANES]; 2],
    reach_m: [f32; LANES],
    /// The range of z in which any of the shapes has an effect.
    span: [f32; 2],
}

pub struct Footprints(Vec<Group>);

impl Footprints {
    /// Takes the ends of each shape's segment, and the shape's reach from that segment.
    pub fn new(shapes: impl ExactSizeIterator<Item = ([Vec2; 2], f32)>) -> Self {
        let zeros = [0.0; LANES];
        let empty = Group { low: [zeros; 2], high: [zeros; 2], reach_m: zeros, span: [f32::MAX, f32::MIN] };
        let mut groups = vec![empty; shapes.len().div_ceil(LANES)];
        for (index, ([from, to], reach_m)) in shapes.enumerate() {
            let (group, lane) = (&mut groups[index / LANES], index % LANES);
            let (low, high, reach_m) = (from.min(to), from.max(to), reach_m + SLACK_M);
            [group.low[0][lane], group.low[1][lane]] = low.into();
            [group.high[0][lane], group.high[1][lane]] = high.into();
            group.reach_m[lane] = reach_m;
            group.span = [at_most(group.span[0], low.y - reach_m), at_least(group.span[1], high.y + reach_m)];
        }
        Self(groups)
    }

    /// Yields, in order, the index of each shape that may affect the row, with the range of blocks that it may affect.
    #[inline(always)]
    pub fn near<'a>(
        &self,
        row: &RowExtent,
        scratch: &'a mut Vec<[u32; 3]>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> + use<'a> {
        let [low, high] = row.first;
        let (per_block, blocks) = (1.0 / row.block_m, row.blocks as f32);
        let mut count = 0;
        for (index, group) in self.0.iter().enumerate() {
            if group.span[0] >= high.y || group.span[1] <= low.y {
                continue;
            }
            let [mut firsts, mut ends] = [[0; LANES]; 2];
            for lane in 0..LANES {
                let gap_m = at_least(at_least(group.low[1][lane] - high.y, low.y - group.high[1][lane]), 0.0);
                let reach_m = group.reach_m[lane];
                let lateral_m = at_least(reach_m * reach_m - gap_m * gap_m, 0.0).sqrt();
                let first = ((group.low[0][lane] - lateral_m - high.x) * per_block).ceil();
                let end = ((group.high[0][lane] + lateral_m - low.x) * per_block).floor() + 1.0;
                firsts[lane] = to_index(first, blocks);
                ends[lane] = to_index(if gap_m < reach_m { end } else { 0.0 }, blocks);
            }
            if scratch.len() < count + LANES {
                scratch.resize(2 * (count + LANES), [0; 3]);
            }
            for lane in 0..LANES {
                scratch[count] = [(index * LANES + lane) as u32, firsts[lane], ends[lane]];
                count += usize::from(firsts[lane] < ends[lane]);
            }
        }
        scratch[..count].iter().map(|[shape, first, end]| (*shape as usize, *first as usize..*end as usize))
    }
}

/// Clamps a whole number to the range from 0 to `max`, and converts it. Unlike a cast, this vectorises.
#[inline(always)]
fn to_index(whole: f32, max: f32) -> u32 {
    const SHIFT: f32 = (1 << 23) as f32;
    (at_most(at_least(whole, 0.0), max) + SHIFT).to_bits() - SHIFT.to_bits()
}
