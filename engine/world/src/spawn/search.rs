//! Tries the lookouts in turn, on their real ground.

use super::lookouts::{Lookout, WIDTHS_M, lookouts};
use super::point::Spawn;
use super::surroundings::{self, CLEAR_VIEW, Stand, Surroundings};
use crate::chunks::for_chunks;
use crate::world::World;
use glam::DVec2;
use thalweg_error::Result;
use thalweg_kernels::grid::{ChunkKey, FINEST_SPACING_M, ROOT_LEVEL};
use thalweg_landforms::Tier;
use thalweg_stages::strokes::needs::Needs;

/// After this many lookouts, the best so far will do.
const CHOOSY: usize = 2;

impl World {
    /// The spawn point. Fails if the recipe yields no land to stand on near the origin.
    ///
    /// Strokes change only its height, so that an export around it stays where it is.
    pub fn spawn(&self) -> Result<Spawn> {
        let natural = self.natural();
        let mut spawn = self.0.spawn.get_or_init(|| natural.find_spawn()).clone()?;
        let at = DVec2::new(spawn.position[0], spawn.position[2]);
        if Needs::of_mesh(self.edits(), ChunkKey::containing(0, at)).is_some() {
            let height_m = |world: &World| world.samples(&[at.into()], FINEST_SPACING_M).map(|found| found[0].height_m);
            spawn.position[1] += f64::from(height_m(self)? - height_m(&natural)?);
        }
        Ok(spawn)
    }

    fn find_spawn(&self) -> Result<Spawn> {
        let generator = &self.0.generator;
        let start_area = generator.landform.start_area();
        let within_m =
            self.recipe().size_m().map_or(start_area.spawn_within_m, |size_m| size_m.min(start_area.spawn_within_m));
        let mut regions = Vec::from_iter(start_area.region.map(|id| self.region(id)));
        let centre = regions.first().map_or(DVec2::ZERO, |start_area| start_area.start(self.simd()));
        // Only the first square needs its parts. A map may have hundreds, with nothing in them but villages.
        let reach_m = f64::from(within_m.min(WIDTHS_M[0])) / 2.0;
        let mut parts = generator.landform.regions_in([centre - reach_m, centre + reach_m], false);
        parts.retain(|id| id.tier == Tier::District);
        if !parts.is_empty() {
            // The workers solve most of them for this chunk, side by side.
            for_chunks(self, [ChunkKey::containing(ROOT_LEVEL, centre)], |_| (), |_, ()| ())?;
            regions.extend(parts.into_iter().map(|id| self.region(id)));
        }
        let mut best: Option<(Stand, Lookout)> = None;
        for (tried, lookout) in
            lookouts(generator.land(&regions, self.simd()), generator.biome_rules(), centre, within_m)?
                .into_iter()
                .enumerate()
        {
            if best.is_some_and(|(stand, _)| stand.blockage < CLEAR_VIEW || tried >= CHOOSY) {
                break;
            }
            let key = ChunkKey::containing(surroundings::LEVEL, lookout.at);
            for_chunks(self, [key], Surroundings::new, |_, around| {
                if let Some(stand) = around.best_stand(lookout.yaw_deg)
                    && best.is_none_or(|(best, _)| stand.blockage < best.blockage)
                {
                    best = Some((stand, lookout));
                }
            })?;
        }
        if best.is_none() && start_area.takes_any_start {
            let height_m = self.samples(&[centre.into()], FINEST_SPACING_M)?[0].height_m;
            return Ok(Spawn { position: [centre.x, height_m.into(), centre.y], yaw_deg: 0.0 });
        }
        let problem = "this world has no dry, walkable land near the origin; lower it, or raise or flatten the land";
        let (stand, lookout) = best.ok_or_else(|| thalweg_recipes::blame(self.recipe(), "water_level_m", problem))?;
        Ok(Spawn { position: stand.position, yaw_deg: lookout.yaw_deg })
    }
}
