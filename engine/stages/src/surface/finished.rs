//! Builds the finished surface of a chunk: assembles its stitched patches, cuts rivers and roads into them, and applies
//! the strokes.

use super::biomes::BiomeRules;
use super::carve;
use super::distance_field::{DistanceField, Purpose};
use super::distance_sample::DistanceSample;
use crate::strokes::layer::{self, StrokeLayer};
use crate::strokes::prerequisites::parent_rect;
use glam::Vec2;
use thalweg_config::recipe::{GroundLayer, Water};
use thalweg_kernels::grid::{ChunkKey, Patch, Pyramid, Rect};
use thalweg_landforms::Land;

pub use crate::strokes::prerequisites::MARGIN;

/// A chunk whose edge strips and corners have been stitched. It is the input of the mesh stage and of queries.
#[derive(Clone, Copy)]
pub struct Stitched<'a> {
    pub key: ChunkKey,
    /// The chunk's eroded core, its edge strips and its corners, in the order for [`Patch::assemble`].
    pub own: &'a [&'a Patch],
    /// The parent level's patches that cover the chunk. Empty on the root level and above.
    pub parent: &'a [&'a Patch],
    pub land: Land<'a>,
    pub biome_rules: BiomeRules<'a>,
    /// The layers of material that are painted over the biomes' ground cover.
    pub layers: &'a [GroundLayer],
    pub water: &'a Water,
    pub stroke_layer: StrokeLayer<'a>,
}

impl Stitched<'_> {
    pub fn surface(&self) -> Surface {
        let rect = self.key.rect(MARGIN);
        assert!(self.own.iter().all(|piece| piece.rect.level == rect.level), "a piece is from another level");
        assert_eq!(self.own[0].rect.overlap(rect), rect, "the first piece is not the chunk's core");
        self.sculpted(rect, self.own)
    }

    /// Returns the parent level's surface over this chunk, with a margin of one sample. Its samples coincide with every
    /// second sample of the chunk. Returns `None` if the chunk has no parent.
    pub fn parent_surface(&self) -> Option<Surface> {
        (!self.parent.is_empty()).then(|| self.sculpted(parent_rect(self.key), self.parent))
    }

    fn sculpted(&self, rect: Rect, pieces: &[&Patch]) -> Surface {
        let mut surface = Surface::natural(self.land, rect, pieces);
        surface.vegetation = layer::apply_strokes(self.stroke_layer, self.land, &mut surface.patch, &mut surface.water);
        surface
    }
}

/// The finished heights and erosion masks over a rectangle, with the distance fields of its water and roads.
pub struct Surface {
    pub patch: Patch,
    pub(crate) water: Option<DistanceField>,
    roads: Option<DistanceField>,
    /// Each sample's change in vegetation, from −1 where everything is cleared to 1 in a planted forest. Empty if no
    /// stroke touches the surface.
    pub(crate) vegetation: Vec<f32>,
}

impl Surface {
    pub(crate) fn natural(land: Land, rect: Rect, pieces: &[&Patch]) -> Self {
        let mut patch = Patch::assemble(rect, pieces.iter().copied());
        let [water, roads] = [Purpose::Water, Purpose::Roads].map(|purpose| DistanceField::new(land, rect, purpose));
        if let Some(water) = &water {
            carve::cut_water(water, &mut patch.heights);
        }
        if let Some(roads) = &roads {
            carve::cut_roads(roads, water.as_ref(), &mut patch.heights);
        }
        Self { patch, water, roads, vegetation: Vec::new() }
    }

    /// Returns the index of the sample at `column` and `row`, which are counted from the chunk's north-west corner.
    #[inline(always)]
    pub fn index(&self, column: usize, row: usize) -> usize {
        (row + MARGIN) * self.patch.rect.width + column + MARGIN
    }

    /// Returns the eastward and southward slope at a sample, as rise over run.
    #[inline(always)]
    pub fn gradient(&self, index: usize) -> Vec2 {
        let heights = &self.patch.heights;
        let width = self.patch.rect.width;
        let rise = Vec2::new(heights[index + 1] - heights[index - 1], heights[index + width] - heights[index - width]);
        rise * (0.5 / self.patch.rect.spacing_m())
    }

    /// Returns the water's distance field at a sample, if a river or lake is at or near the sample.
    #[inline(always)]
    pub fn fresh_water(&self, index: usize) -> Option<DistanceSample> {
        self.water.as_ref().map(|water| water.at(index)).filter(|near| near.edge_m < f32::MAX)
    }

    #[inline(always)]
    pub fn road(&self, index: usize) -> Option<DistanceSample> {
        self.roads.as_ref().map(|roads| roads.at(index))
    }

    /// Returns the water level at a sample, if the sample is under water.
    #[inline(always)]
    pub fn water_m(&self, index: usize) -> Option<f32> {
        let level_m = self.fresh_water(index).filter(|near| near.edge_m < 0.0).map_or(0.0, |near| near.level_m);
        (self.patch.heights[index] < level_m).then_some(level_m)
    }

    /// Returns the level of the nearest river or lake, which extends a little under its banks. Where there is none, it
    /// returns sea level.
    #[inline(always)]
    pub fn water_table_m(&self, index: usize) -> f32 {
        match self.fresh_water(index) {
            Some(near) if near.edge_m < 0.0 || self.patch.heights[index] >= 0.0 => near.level_m,
            _ => 0.0,
        }
    }
}
