//! What stays in main memory of a chunk that is on the GPU: the drawn surface, to collide with.

use super::{Layout, MERGED_WATER_LEVEL, SIDE};
use crate::config::Style;
use crate::terrain::grid::{CELLS, ChunkKey};
use crate::terrain::scatter::Prop;
use crate::terrain::surface::Surface;
use glam::{DVec2, Vec2};

pub struct Shape {
    pub key: ChunkKey,
    pub layout: Layout,
    pub style: Style,
    /// Cells along a block, in the blocky style.
    pub block_cells: usize,
    /// Some of its ground triangles are water.
    pub merged_water: bool,
    /// The lowest and highest vertex.
    pub span_m: [f32; 2],
    pub(super) heights: Vec<f32>,
    /// The water's level at each sample, or `f32::MIN`. Empty if there is no water to swim in.
    pub(super) water: Vec<f32>,
    /// The props that block the way.
    pub solids: Vec<Prop>,
}

impl Shape {
    pub(super) fn empty(key: ChunkKey) -> Self {
        let (layout, heights, water, solids) = Default::default();
        Self {
            key,
            layout,
            style: Style::Smooth,
            block_cells: 1,
            merged_water: false,
            span_m: [0.0; 2],
            heights,
            water,
            solids,
        }
    }

    pub(super) fn fill(&mut self, heights: Vec<f32>, surface: &Surface, props: &[Prop]) {
        self.heights = heights;
        if self.key.level < MERGED_WATER_LEVEL {
            self.solids = props.iter().filter(|prop| prop.model().footprint_m() != Vec2::ZERO).copied().collect();
        }
        if self.layout.water_indices > 0 {
            let drawn = |level_m: f32| {
                if self.style == Style::Blocky { super::blocky::water_top_m(level_m, 1.0) } else { level_m }
            };
            let level =
                |sample: usize| surface.water_m(surface.index(sample % SIDE, sample / SIDE)).map_or(f32::MIN, drawn);
            self.water = (0..SIDE * SIDE).map(level).collect();
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<f32>() * (self.heights.len() + self.water.len()) + size_of_val(&self.solids[..])
    }

    fn cell(&self, at: DVec2) -> Vec2 {
        ((at - self.key.corner()).as_vec2() / self.key.spacing_m()).clamp(Vec2::ZERO, Vec2::splat(CELLS as f32))
    }

    /// A value per sample at a place counted in cells, on the same triangles as are drawn.
    pub(super) fn interpolate(&self, values: &[f32], cell: Vec2) -> f32 {
        let column = (cell.x as usize).min(CELLS - 1);
        let row = (cell.y as usize).min(CELLS - 1);
        let first = row * SIDE + column;
        let x = cell.x - column as f32;
        let z = cell.y - row as f32;
        let [north_west, north_east, south_west, south_east] = [0, 1, SIDE, SIDE + 1].map(|step| values[first + step]);
        match (column + row) % 2 == 0 {
            _ if self.style == Style::Blocky => north_west,
            true if x > z => north_west + (north_east - north_west) * x + (south_east - north_east) * z,
            true => north_west + (south_east - south_west) * x + (south_west - north_west) * z,
            false if x + z < 1.0 => north_west + (north_east - north_west) * x + (south_west - north_west) * z,
            false => south_east + (south_west - south_east) * (1.0 - x) + (north_east - south_east) * (1.0 - z),
        }
    }

    pub fn ground_m(&self, at: DVec2) -> f32 {
        self.interpolate(&self.heights, self.cell(at))
    }

    pub fn water_m(&self, at: DVec2) -> Option<f32> {
        let cell = self.cell(at) + 0.5;
        self.water.get(cell.y as usize * SIDE + cell.x as usize).copied().filter(|level_m| *level_m > f32::MIN)
    }

    /// The ground, or the water over it.
    pub fn top_m(&self, at: DVec2) -> f32 {
        self.ground_m(at).max(self.water_m(at).unwrap_or(f32::MIN))
    }
}
