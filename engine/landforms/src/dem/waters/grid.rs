//! The grid on which water is routed: the map's samples, or on a fine or a large map, blocks of them. A block stands for
//! its lowest sample, so that a narrow valley stays open, and a river keeps to its thalweg.

use crate::dem::pyramid::{Ground, Span};
use glam::{DVec2, I64Vec2, IVec2};
use thalweg_kernels::rng::Rng;

/// Finer shapes than this are ruts, and would only lead water astray.
const FINEST_M: f64 = 6.0;
/// As many as are routed in about a second. A map so large that blocks would get wider than this has more.
const MOST_NODES: usize = 2100 * 2100;
const WIDEST_FORCED_BLOCK: usize = 4;
const WIDEST_BLOCK: i64 = 64;
/// On exactly level ground, a little noise keeps water from running along the rows.
const JITTER_M: f32 = 0.002;
/// Rows of blocks that are read at once.
const BAND: usize = 32;

pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
pub const AROUND: [IVec2; 8] =
    [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y, IVec2::ONE, IVec2::new(-1, 1), IVec2::NEG_ONE, IVec2::new(1, -1)];

pub struct Grid {
    pub size: IVec2,
    /// In samples.
    block: I64Vec2,
    cell_m: DVec2,
    /// Of the lowest sample, with gaps filled.
    pub heights: Vec<f32>,
    /// Where in its block that is.
    offsets: Vec<[u8; 2]>,
    /// Of the middle sample, as the map has it; NaN in a gap.
    pub surveyed: Vec<f32>,
}

impl Grid {
    pub fn new(ground: &Ground, rng: Rng) -> Self {
        let source = ground.source();
        let forced = (1..WIDEST_FORCED_BLOCK).find(|side| source.span.count() <= MOST_NODES * side * side);
        let least = I64Vec2::splat(forced.unwrap_or(WIDEST_FORCED_BLOCK) as i64);
        let block =
            (FINEST_M / source.cell_m).as_i64vec2().clamp(least, I64Vec2::splat(WIDEST_BLOCK)).min(source.span.high);
        let size = source.span.high / block;
        let count = size.element_product() as usize;
        let mut grid = Self {
            size: size.as_ivec2(),
            block,
            cell_m: source.cell_m,
            heights: Vec::with_capacity(count),
            offsets: Vec::with_capacity(count),
            surveyed: Vec::with_capacity(count),
        };
        for blocks in Span::new(I64Vec2::ZERO, size).bands(BAND) {
            let span = Span::new(blocks.low * block, blocks.high * block);
            let smooth = ground.samples(span);
            let surveyed = source.over(span);
            for corner in blocks.places().map(|place| place * block) {
                let mut lowest = (f32::MAX, [0; 2]);
                for row in 0..block.y as usize {
                    let heights = &smooth.values[span.index(corner) + row * span.width()..][..block.x as usize];
                    for (column, height) in heights.iter().enumerate() {
                        lowest = if *height < lowest.0 { (*height, [column as u8, row as u8]) } else { lowest };
                    }
                }
                grid.heights.push(lowest.0 + JITTER_M * rng.with(grid.heights.len() as u64).unit(0));
                grid.offsets.push(lowest.1);
                grid.surveyed.push(surveyed.values[span.index(corner + block / 2)]);
            }
        }
        grid
    }

    pub fn count(&self) -> usize {
        self.heights.len()
    }

    pub fn width(&self) -> usize {
        self.size.x as usize
    }

    pub fn spacing_m(&self) -> DVec2 {
        self.block.as_dvec2() * self.cell_m
    }

    pub fn node_km2(&self) -> f32 {
        (self.spacing_m().element_product() / 1e6) as f32
    }

    #[inline]
    pub fn place(&self, node: usize) -> IVec2 {
        IVec2::new(node as i32 % self.size.x, node as i32 / self.size.x)
    }

    #[inline]
    pub fn node(&self, place: IVec2) -> Option<usize> {
        (place.min_element() >= 0 && place.cmplt(self.size).all()).then(|| (place.y * self.size.x + place.x) as usize)
    }

    #[inline]
    pub fn beside(&self, node: usize, step: IVec2) -> Option<usize> {
        self.node(self.place(node) + step)
    }

    /// Of the middle sample of the block at a place, which may lie between blocks.
    pub fn middle(&self, place: DVec2) -> DVec2 {
        (place * self.block.as_dvec2() + (self.block / 2).as_dvec2()) * self.cell_m
    }

    /// Of a block's lowest sample.
    pub fn bottom(&self, node: usize) -> DVec2 {
        (self.place(node).as_i64vec2() * self.block + I64Vec2::from(self.offsets[node].map(i64::from))).as_dvec2()
            * self.cell_m
    }

    /// The nodes that are joined to `first` by their sides and that `joins`. Each is marked in `seen`.
    pub fn spread(&self, first: usize, seen: &mut [bool], joins: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut found = vec![first];
        seen[first] = true;
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            next += 1;
            for other in SIDES.into_iter().filter_map(|side| self.beside(node, side)) {
                if !seen[other] && joins(other) {
                    seen[other] = true;
                    found.push(other);
                }
            }
        }
        found
    }
}
