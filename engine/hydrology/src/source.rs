//! Defines [`Source`], through which the solver reads a world.

use glam::DVec2;
use std::sync::Arc;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_landforms::{Land, Region};

/// A world with its strokes. The methods may block.
pub trait Source {
    fn edits(&self) -> &Edits;

    /// Returns the solved regions that may overlap a box.
    fn regions(&self, bounds: [DVec2; 2]) -> Vec<Arc<dyn Region>>;

    fn land<'a>(&'a self, regions: &'a [Arc<dyn Region>]) -> Land<'a>;

    /// Returns the [`uncut_ground`](thalweg_stages::survey::uncut_ground) of distinct chunks, in any order.
    fn uncut_ground(&self, keys: Vec<ChunkKey>) -> Result<Vec<(ChunkKey, Patch)>>;

    /// Does the same for their [`stamped_change`](thalweg_stages::survey::stamped_change).
    fn stamped_changes(&self, keys: Vec<ChunkKey>) -> Result<Vec<(ChunkKey, Patch)>>;

    /// Fails if the caller no longer wants the solution.
    fn check_interrupt(&self) -> Result<()>;
}
