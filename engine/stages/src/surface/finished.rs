//! The finished ground of a chunk: stitched pieces assembled, with rivers and roads cut in, and the strokes laid over it.

use super::biomes::BiomeRules;
use super::distance_field::{DistanceField, Purpose};
use super::fit;
use super::near::Near;
use crate::strokes::layer::{self, StrokeLayer};
use crate::strokes::needs::parent_rect;
use glam::Vec2;
use thalweg_config::recipe::{GroundLayer, Water};
use thalweg_kernels::grid::{ChunkKey, Patch, Pyramid, Rect};
use thalweg_landforms::Land;

pub use crate::strokes::needs::MARGIN;

/// A chunk whose strips and corners are done: what the last stage is given.
#[derive(Clone, Copy)]
pub struct Stitched<'a> {
    pub key: ChunkKey,
    /// Its core, strips and corners, in pasting order.
    pub own: &'a [&'a Patch],
    /// The parent level's pieces under it; none from the root level up.
    pub parent: &'a [&'a Patch],
    pub land: Land<'a>,
    pub biome_rules: BiomeRules<'a>,
    /// The materials that are laid over the biomes' cover.
    pub layers: &'a [GroundLayer],
    pub water: &'a Water,
    pub sculpting: StrokeLayer<'a>,
}

impl Stitched<'_> {
    pub fn surface(&self) -> Surface {
        let rect = self.key.rect(MARGIN);
        assert!(self.own.iter().all(|piece| piece.rect.level == rect.level), "a piece is from another level");
        assert_eq!(self.own[0].rect.overlap(rect), rect, "the first piece is not the chunk's core");
        self.sculpted(rect, self.own)
    }

    /// The parent's ground over this chunk, and a margin of one: every other sample.
    pub fn parent_surface(&self) -> Option<Surface> {
        (!self.parent.is_empty()).then(|| self.sculpted(parent_rect(self.key), self.parent))
    }

    fn sculpted(&self, rect: Rect, pieces: &[&Patch]) -> Surface {
        let mut surface = Surface::natural(self.land, rect, pieces);
        surface.growth = layer::lay(self.sculpting, self.land, &mut surface.patch, &mut surface.water);
        surface
    }
}

pub struct Surface {
    pub patch: Patch,
    pub(crate) water: Option<DistanceField>,
    roads: Option<DistanceField>,
    /// From −1 where all is cleared to 1 in a planted wood. Empty if there are no strokes.
    pub(crate) growth: Vec<f32>,
}

impl Surface {
    pub(crate) fn natural(land: Land, rect: Rect, pieces: &[&Patch]) -> Self {
        let mut patch = Patch::assemble(rect, pieces.iter().copied());
        let [water, roads] = [Purpose::Water, Purpose::Roads].map(|purpose| DistanceField::new(land, rect, purpose));
        if let Some(water) = &water {
            fit::cut_water(water, &mut patch.heights);
        }
        if let Some(roads) = &roads {
            fit::cut_roads(roads, water.as_ref(), &mut patch.heights);
        }
        Self { patch, water, roads, growth: Vec::new() }
    }

    /// The index of a sample, counted from the chunk's north-west corner.
    #[inline(always)]
    pub fn index(&self, column: usize, row: usize) -> usize {
        (row + MARGIN) * self.patch.rect.width + column + MARGIN
    }

    /// Rise over run, east and south.
    #[inline(always)]
    pub fn gradient(&self, index: usize) -> Vec2 {
        let heights = &self.patch.heights;
        let width = self.patch.rect.width;
        let rise = Vec2::new(heights[index + 1] - heights[index - 1], heights[index + width] - heights[index - width]);
        rise * (0.5 / self.patch.rect.spacing_m())
    }

    /// The river or lake at or beside a sample.
    #[inline(always)]
    pub fn fresh_water(&self, index: usize) -> Option<Near> {
        self.water.as_ref().map(|water| water.at(index)).filter(|near| near.edge_m < f32::MAX)
    }

    #[inline(always)]
    pub fn road(&self, index: usize) -> Option<Near> {
        self.roads.as_ref().map(|roads| roads.at(index))
    }

    /// The height of the water over a sample, if it is under any.
    #[inline(always)]
    pub fn water_m(&self, index: usize) -> Option<f32> {
        let level_m = self.fresh_water(index).filter(|near| near.edge_m < 0.0).map_or(0.0, |near| near.level_m);
        (self.patch.heights[index] < level_m).then_some(level_m)
    }

    /// The level of the nearest water, carried on a little under its banks; the sea's where there is none.
    #[inline(always)]
    pub fn water_table_m(&self, index: usize) -> f32 {
        match self.fresh_water(index) {
            Some(near) if near.edge_m < 0.0 || self.patch.heights[index] >= 0.0 => near.level_m,
            _ => 0.0,
        }
    }
}
