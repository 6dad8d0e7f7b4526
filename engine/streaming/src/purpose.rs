//! Defines whether a streamer's terrain is for drawing, for a host engine or for collision, and derives the mesh
//! options and LOD constraints for each purpose from the settings.

use crate::lod::{LodParams, MIN_SHORT_RANGE_M};
use crate::lod_budget::LodConstraints;
use std::ops::RangeInclusive;
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_error::{Error, Result};
use thalweg_recipes::spec_of;
use thalweg_stages::mesh::MeshOptions;
use thalweg_world::World;

const REACHES_M: RangeInclusive<f64> = MIN_SHORT_RANGE_M..=16_000.0;

pub fn check_reach(reach_m: f64) -> Result<()> {
    if !REACHES_M.contains(&reach_m) {
        let hint = format!("use {} to {}", REACHES_M.start(), REACHES_M.end());
        return Err(Error::Input(format!("a reach of {reach_m} m is out of range; {hint}")));
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub enum Purpose {
    Drawing,
    /// Drawing by Thalweg's own renderer.
    Renderer,
    Host,
    Collision {
        reach_m: f64,
    },
}

impl Purpose {
    pub fn collision(reach_m: f64) -> Result<Self> {
        check_reach(reach_m).map(|()| Self::Collision { reach_m })
    }

    pub fn mesh_options(self, world: &World, settings: &Settings, screen_height_px: u32) -> MeshOptions {
        let mesh_options = MeshOptions::new(settings, spec_of(world.recipe()).style, screen_height_px);
        match self {
            Self::Drawing => mesh_options,
            Self::Renderer => mesh_options.for_renderer(),
            Self::Host => mesh_options.for_host(),
            Self::Collision { .. } => mesh_options.for_collision(),
        }
    }

    /// How long sculpted water takes to move. Nobody watches a server's water.
    pub fn water_easing(self, settings: &Settings) -> Duration {
        match self {
            Self::Drawing | Self::Renderer | Self::Host => Duration::from_secs_f32(settings.view.water_s),
            Self::Collision { .. } => Duration::ZERO,
        }
    }

    pub fn constraints(self, settings: &Settings, mesh_options: &MeshOptions) -> LodConstraints {
        let configured = match self {
            Self::Drawing | Self::Renderer | Self::Host => LodParams::from_settings(settings),
            Self::Collision { reach_m } => LodParams::from_settings(settings).within(Some(reach_m)),
        };
        LodConstraints {
            configured,
            mesh_bytes: mesh_options.typical_bytes(),
            limit_bytes: settings.memory.limit_mib.bytes(),
        }
    }
}
