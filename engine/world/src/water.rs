//! Solves the changes that a world's strokes make to its water, and gives the solver the ground that it asks for.

use crate::caller::{Caller, sort_in_morton_order};
use crate::world::World;
use glam::DVec2;
use std::cell::OnceCell;
use std::sync::Arc;
use thalweg_edits::{Edits, differences};
use thalweg_error::Result;
use thalweg_hydrology::Source;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_landforms::{Land, Region};
use thalweg_pipeline::{Pipeline, Request, RequestId};
use thalweg_stages::strokes::prerequisites::touches_mesh;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::survey::{stamped_change, uncut_ground};
use thalweg_stages::water_changes::WaterChanges;

/// Returns the changes that the world's strokes make to the water in any of some boxes, and possibly others. It blocks
/// until they are solved.
pub fn water_changes(world: &World, areas: &[[DVec2; 2]]) -> Result<WaterChanges> {
    // A channel floods the whole of a height map's basin, however large that is.
    let areas = if world.recipe().map().is_some() { &[[DVec2::MIN, DVec2::MAX]] } else { areas };
    world.0.hydrology.changes(&SolverSource { world, streaming: OnceCell::new() }, areas)
}

struct SolverSource<'a> {
    world: &'a World,
    /// A handle to a streamer's pipeline, if there is one, which has much of the ground already. It is kept for the
    /// whole solve, so that the chunks of one request are still there for the next.
    streaming: OnceCell<Option<Pipeline>>,
}

impl SolverSource<'_> {
    fn streaming(&self) -> Option<&Pipeline> {
        self.streaming.get_or_init(|| self.world.0.streaming.lock().upgrade().map(|pipeline| pipeline.join())).as_ref()
    }

    /// Reads chunks from the streamer's pipeline. Those for which `read` gives nothing there, or all if there is no
    /// streamer, are read from the world's own.
    fn read_all(
        &self,
        mut keys: Vec<ChunkKey>,
        request: fn(ChunkKey, RequestId, Priority) -> Request,
        read: impl Fn(&Stitched) -> Option<Patch> + Clone + Send + Sync + 'static,
    ) -> Result<Vec<(ChunkKey, Patch)>> {
        let mut patches = Vec::new();
        let mut read_from = |pipeline: &Pipeline, keys: &mut Vec<ChunkKey>| {
            sort_in_morton_order(keys);
            let requests =
                std::mem::take(keys).into_iter().map(|key| (key, request(key, RequestId::unique(), Priority::High)));
            let caller = Caller { world: self.world, pipeline, is_guest: true };
            caller.request_all(
                requests,
                |_| Ok(WaterChanges::default()),
                read.clone(),
                |key, patch| match patch {
                    Some(patch) => patches.push((key, patch)),
                    None => keys.push(key),
                },
            )
        };
        if let Some(pipeline) = self.streaming() {
            read_from(pipeline, &mut keys)?;
        }
        if !keys.is_empty() {
            read_from(&self.world.lease()?.pipeline, &mut keys)?;
        }
        Ok(patches)
    }
}

impl Source for SolverSource<'_> {
    fn edits(&self) -> &Edits {
        self.world.edits()
    }

    fn regions(&self, bounds: [DVec2; 2]) -> Vec<Arc<dyn Region>> {
        self.world.0.generator.landform.regions_in(bounds, false).into_iter().map(|id| self.world.region(id)).collect()
    }

    fn land<'a>(&'a self, regions: &'a [Arc<dyn Region>]) -> Land<'a> {
        self.world.0.generator.land(regions, self.world.simd())
    }

    fn uncut_ground(&self, keys: Vec<ChunkKey>) -> Result<Vec<(ChunkKey, Patch)>> {
        self.read_all(keys, Request::survey, |chunk| Some(uncut_ground(chunk)))
    }

    fn stamped_changes(&self, keys: Vec<ChunkKey>) -> Result<Vec<(ChunkKey, Patch)>> {
        let edits = self.world.edits().clone();
        self.read_all(keys, Request::mesh, move |chunk| {
            // A streamer may have older or newer strokes than are being solved.
            let differs =
                differences(chunk.stroke_layer.edits, &edits).iter().any(|stroke| touches_mesh(stroke, chunk.key));
            (!differs).then(|| stamped_change(chunk))
        })
    }

    fn check_interrupt(&self) -> Result<()> {
        self.world.check_interrupt()
    }
}
