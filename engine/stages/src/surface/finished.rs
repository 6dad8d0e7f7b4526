//! Builds the finished surface of a chunk: assembles its stitched patches, cuts rivers and roads into them, and applies
//! the strokes and the changes to the water.

use super::biomes::BiomeRules;
use super::{basins, fit_water};
use crate::caves::Hollows;
use crate::strokes::layer::{self, Sculpted, StrokeLayer};
use crate::strokes::prerequisites::parent_rect;
use crate::water_changes::WaterChanges;
use thalweg_config::recipe::{Geology, GroundLayer, Water};
use thalweg_kernels::grid::{ChunkKey, Patch, Pyramid, Rect};
use thalweg_landforms::Land;

pub use super::ground::Surface;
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
    pub geology: &'a Geology,
    /// The product of the cave stage, if a hollow comes near the chunk.
    pub hollows: Option<&'a Hollows>,
    pub stroke_layer: StrokeLayer<'a>,
    /// How the strokes have changed the water.
    pub water_changes: &'a WaterChanges,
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
        let changes = self.water_changes.near(rect);
        match layer::apply_strokes(self.stroke_layer, self.land, &mut surface.patch) {
            Some(Sculpted { natural_m, vegetation }) => {
                surface.vegetation = vegetation;
                fit_water::fit(&mut surface, &natural_m, self.land, &changes);
            }
            None if changes.is_empty() => surface.is_inland = basins::mask(self.land, rect, &changes),
            None => {
                let natural_m = surface.patch.heights.clone();
                fit_water::fit(&mut surface, &natural_m, self.land, &changes);
            }
        }
        surface
    }
}
