//! Finds the spawn point, by trying the best viewpoints in order on their fully generated ground.

use super::local_terrain::{self, CLEAR_VIEW, LocalTerrain, SpawnCandidate};
use super::point::Spawn;
use super::viewpoints::{Viewpoint, WIDTHS_M, viewpoints};
use crate::chunks::{for_chunks, for_parts_of_chunks};
use crate::world::World;
use glam::DVec2;
use thalweg_error::Result;
use thalweg_kernels::grid::{ChunkKey, FINEST_SPACING_M, ROOT_LEVEL};
use thalweg_landforms::Tier;
use thalweg_pipeline::Sides;
use thalweg_stages::strokes::prerequisites::StrokePrerequisites;

/// After this many viewpoints, the best candidate so far is accepted even if its view is not clear.
const ENOUGH_VIEWPOINTS: usize = 2;

impl World {
    /// Returns the spawn point. Fails if the recipe yields no land to stand on near the origin.
    ///
    /// Strokes change only the spawn point's height, so that an export that is centred on it stays where it is.
    pub fn spawn(&self) -> Result<Spawn> {
        let unedited = self.unedited();
        let mut spawn = self.0.spawn.get_or_init(|| unedited.find_spawn()).clone()?;
        let at = DVec2::new(spawn.position[0], spawn.position[2]);
        if StrokePrerequisites::of_mesh(self.edits(), ChunkKey::containing(0, at)).is_some() {
            let height_m = |world: &World| world.samples(&[at.into()], FINEST_SPACING_M).map(|found| found[0].height_m);
            spawn.position[1] += f64::from(height_m(self)? - height_m(&unedited)?);
        }
        Ok(spawn)
    }

    fn find_spawn(&self) -> Result<Spawn> {
        let generator = &self.0.generator;
        let start_area = generator.landform.start_area();
        let within_m =
            self.recipe().size_m().map_or(start_area.spawn_within_m, |size_m| size_m.min(start_area.spawn_within_m));
        let mut regions = Vec::from_iter(start_area.region.map(|id| self.region(id)));
        let centre = regions.first().map_or(DVec2::ZERO, |region| region.start(self.simd()));
        // Districts are needed only for the smallest search square. A height map may have hundreds of districts, which
        // hold nothing but villages.
        let reach_m = f64::from(within_m.min(WIDTHS_M[0])) / 2.0;
        let mut districts = generator.landform.regions_in([centre - reach_m, centre + reach_m], false);
        districts.retain(|id| id.tier == Tier::District);
        if !districts.is_empty() {
            // Requesting these chunks makes the workers solve the districts in parallel.
            let [low, high] = [centre - reach_m, centre + reach_m].map(|at| ChunkKey::containing(ROOT_LEVEL, at));
            let keys = (low.z..=high.z).flat_map(|z| (low.x..=high.x).map(move |x| ChunkKey::new(ROOT_LEVEL, x, z)));
            for_parts_of_chunks(self, keys.map(|key| (key, Sides::NONE)), |_| (), |_, ()| ())?;
            regions.extend(districts.into_iter().map(|id| self.region(id)));
        }
        let mut best: Option<(SpawnCandidate, Viewpoint)> = None;
        for (tried, viewpoint) in
            viewpoints(generator.land(&regions, self.simd()), generator.biome_rules(), centre, within_m)?
                .into_iter()
                .enumerate()
        {
            if best.is_some_and(|(candidate, _)| candidate.blockage < CLEAR_VIEW || tried >= ENOUGH_VIEWPOINTS) {
                break;
            }
            let key = ChunkKey::containing(local_terrain::LEVEL, viewpoint.at);
            for_chunks(self, [key], LocalTerrain::new, |_, terrain| {
                if let Some(candidate) = terrain.best_candidate(viewpoint.yaw_deg)
                    && best.is_none_or(|(best, _)| candidate.blockage < best.blockage)
                {
                    best = Some((candidate, viewpoint));
                }
            })?;
        }
        if best.is_none() && start_area.takes_any_start {
            let height_m = self.samples(&[centre.into()], FINEST_SPACING_M)?[0].height_m;
            return Ok(Spawn { position: [centre.x, height_m.into(), centre.y], yaw_deg: 0.0 });
        }
        let problem = "this world has no dry, walkable land near the origin; lower it, or raise or flatten the land";
        let (candidate, viewpoint) =
            best.ok_or_else(|| thalweg_recipes::blame(self.recipe(), "water_level_m", problem))?;
        Ok(Spawn { position: candidate.position, yaw_deg: viewpoint.yaw_deg })
    }
}
