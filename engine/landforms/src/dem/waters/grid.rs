//! Builds the grid on which water is routed. Each node is one DEM sample or, on a fine or a large DEM, a block of
//! samples. A block takes the height of its lowest sample, so that a narrow valley stays open and a river follows its
//! thalweg.

use crate::dem::pyramid::{DemPyramid, SampleRect};
use glam::{DVec2, I64Vec2, IVec2};
use thalweg_kernels::rng::Rng;

/// On a fine DEM, blocks are made about this wide. Smaller shapes are ruts, which would only mislead the routing.
const MIN_BLOCK_M: f64 = 6.0;
/// The number of nodes that can be routed in about a second. Blocks grow to keep within it, but only up to
/// `MAX_FORCED_BLOCK` samples per side, so a very large DEM has more nodes.
const MAX_NODES: usize = 2100 * 2100;
const MAX_FORCED_BLOCK: usize = 4;
const MAX_BLOCK: i64 = 64;
/// A little noise on the heights keeps water from running along the rows on exactly flat ground.
const JITTER_M: f32 = 0.002;
/// The number of rows of blocks that are read at once.
const BAND_ROWS: usize = 32;

pub const NEIGHBOURS_4: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
pub const NEIGHBOURS_8: [IVec2; 8] =
    [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y, IVec2::ONE, IVec2::new(-1, 1), IVec2::NEG_ONE, IVec2::new(1, -1)];

pub struct RoutingGrid {
    pub size: IVec2,
    /// The size of a block, in DEM samples.
    block: I64Vec2,
    cell_m: DVec2,
    /// For each node, the height of its block's lowest sample, with the DEM's gaps filled.
    pub heights: Vec<f32>,
    /// For each node, the coordinates of the lowest sample within its block.
    offsets: Vec<[u8; 2]>,
    /// For each node, the unprocessed DEM height of its block's centre sample, or NaN in a gap.
    pub dem_heights: Vec<f32>,
    /// For each node, whether it lies in a basin that is not joined to the sea. It is empty if there is none.
    is_sunken: Vec<bool>,
}

impl RoutingGrid {
    pub fn new(pyramid: &DemPyramid, rng: Rng) -> Self {
        let source = pyramid.source();
        let forced = (1..MAX_FORCED_BLOCK).find(|side| source.rect.count() <= MAX_NODES * side * side);
        let min_block = I64Vec2::splat(forced.unwrap_or(MAX_FORCED_BLOCK) as i64);
        let block = (MIN_BLOCK_M / source.cell_m)
            .as_i64vec2()
            .clamp(min_block, I64Vec2::splat(MAX_BLOCK))
            .min(source.rect.high);
        let size = source.rect.high / block;
        let count = size.element_product() as usize;
        let mut grid = Self {
            size: size.as_ivec2(),
            block,
            cell_m: source.cell_m,
            heights: Vec::with_capacity(count),
            offsets: Vec::with_capacity(count),
            dem_heights: Vec::with_capacity(count),
            is_sunken: Vec::new(),
        };
        for blocks in SampleRect::new(I64Vec2::ZERO, size).bands(BAND_ROWS) {
            let rect = SampleRect::new(blocks.low * block, blocks.high * block);
            let smooth = pyramid.samples(rect);
            let dem_heights = source.crop(rect);
            for corner in blocks.all_coords().map(|coords| coords * block) {
                let mut lowest = (f32::MAX, [0; 2]);
                for row in 0..block.y as usize {
                    let heights = &smooth.values[rect.index(corner) + row * rect.width()..][..block.x as usize];
                    for (column, height) in heights.iter().enumerate() {
                        lowest = if *height < lowest.0 { (*height, [column as u8, row as u8]) } else { lowest };
                    }
                }
                grid.heights.push(lowest.0 + JITTER_M * rng.with(grid.heights.len() as u64).unit(0));
                grid.offsets.push(lowest.1);
                grid.dem_heights.push(dem_heights.values[rect.index(corner + block / 2)]);
            }
        }
        grid
    }

    pub fn mark_sunken(&mut self, nodes: impl Iterator<Item = usize>) {
        for node in nodes {
            self.is_sunken.resize(self.heights.len(), false);
            self.is_sunken[node] = true;
        }
    }

    #[inline]
    pub fn is_sunken(&self, node: usize) -> bool {
        self.is_sunken.get(node) == Some(&true)
    }

    #[inline]
    pub fn is_sea(&self, node: usize) -> bool {
        self.heights[node] < 0.0 && !self.is_sunken(node)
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
    pub fn coords(&self, node: usize) -> IVec2 {
        IVec2::new(node as i32 % self.size.x, node as i32 / self.size.x)
    }

    #[inline]
    pub fn node(&self, coords: IVec2) -> Option<usize> {
        (coords.min_element() >= 0 && coords.cmplt(self.size).all())
            .then(|| (coords.y * self.size.x + coords.x) as usize)
    }

    #[inline]
    pub fn neighbour(&self, node: usize, step: IVec2) -> Option<usize> {
        self.node(self.coords(node) + step)
    }

    /// Returns the world position of the centre sample of the block at `coords`, which may be fractional.
    pub fn centre_position(&self, coords: DVec2) -> DVec2 {
        (coords * self.block.as_dvec2() + (self.block / 2).as_dvec2()) * self.cell_m
    }

    /// Returns the world position of the lowest sample in a node's block.
    pub fn lowest_position(&self, node: usize) -> DVec2 {
        (self.coords(node).as_i64vec2() * self.block + I64Vec2::from(self.offsets[node].map(i64::from))).as_dvec2()
            * self.cell_m
    }

    /// Returns the 4-connected component of `first` among the nodes that `joins` accepts, and marks its nodes in
    /// `seen`.
    pub fn flood_fill(&self, first: usize, seen: &mut [bool], joins: impl Fn(usize) -> bool) -> Vec<usize> {
        self.flood_fill_by(&NEIGHBOURS_4, first, seen, joins)
    }

    /// Does the same as [`RoutingGrid::flood_fill`], for nodes that are connected by any of `steps`.
    pub fn flood_fill_by(
        &self,
        steps: &[IVec2],
        first: usize,
        seen: &mut [bool],
        joins: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut found = vec![first];
        seen[first] = true;
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            next += 1;
            for other in steps.iter().filter_map(|step| self.neighbour(node, *step)) {
                if !seen[other] && joins(other) {
                    seen[other] = true;
                    found.push(other);
                }
            }
        }
        found
    }
}
