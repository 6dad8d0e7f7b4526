//! What a streamer's ground is for, and what it therefore makes of the settings.

use crate::detail::{Detail, LEAST_SHALLOW_DISTANCE_M};
use crate::fitting::Terms;
use std::ops::RangeInclusive;
use thalweg_config::Settings;
use thalweg_error::{Error, Result};
use thalweg_recipes::spec_of;
use thalweg_stages::mesh::MeshOptions;
use thalweg_world::World;

const REACHES_M: RangeInclusive<f64> = LEAST_SHALLOW_DISTANCE_M..=16_000.0;

#[derive(Clone, Copy)]
pub enum Purpose {
    Drawing,
    Collision { reach_m: f64 },
}

impl Purpose {
    pub fn collision(reach_m: f64) -> Result<Self> {
        if !REACHES_M.contains(&reach_m) {
            let cure = format!("use {} to {}", REACHES_M.start(), REACHES_M.end());
            return Err(Error::Input(format!("a reach of {reach_m} m is out of range; {cure}")));
        }
        Ok(Self::Collision { reach_m })
    }

    pub fn meshing(self, world: &World, settings: &Settings, screen_height_px: u32) -> MeshOptions {
        let meshing = MeshOptions::new(settings, spec_of(world.recipe()).style, screen_height_px);
        match self {
            Self::Drawing => meshing,
            Self::Collision { .. } => meshing.for_collision(),
        }
    }

    pub fn terms(self, settings: &Settings, meshing: &MeshOptions) -> Terms {
        let asked = match self {
            Self::Drawing => Detail::asked_by(settings),
            Self::Collision { reach_m } => {
                Detail { distance_m: reach_m, is_shallow: true, ..Detail::asked_by(settings) }
            }
        };
        Terms { asked, mesh_bytes: meshing.typical_bytes(), limit_bytes: settings.memory.limit_mib.bytes() }
    }
}
